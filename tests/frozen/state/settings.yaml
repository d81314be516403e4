format: 1
title: Frozen
description: Settings that still mean the same
base-url: https://packages.test
facets: [author, tags]
facet-depth: 1
without: [info, site]
expires: 30d
root-expires: 2y
authorities:
  example+crew: [../home/keys/TEST-publish.pub]
names:
  net*: example+crew

<?xml version="1.0" encoding="utf-8"?>
<feed xmlns="http://www.w3.org/2005/Atom">
<id>ni:///sha-256;Us4djJ1UBH2czJSa6OLTjh5Z2E1c9csfrFzbzX4Kdkw</id>
<title>Package archive</title>
<author><name>Package archive</name></author>
<updated>2026-12-21T11:21:06Z</updated>
<link rel="self" href="https://packages.test/feed.xml"/>
<link href="https://packages.test/index.html"/>
<entry>
<id>ni:///sha-256;PnRhn_RFLhjm1AIaNBH0UGnDZfZ15b_3xkaiU4ebmUE</id>
<title>js-@rig/sail 1.0.0</title>
<updated>2026-12-21T11:21:06Z</updated>
<link href="https://packages.test/site/package/js-%2B40rig%2B2fsail.html"/>
<summary></summary>
</entry>
<entry>
<id>ni:///sha-256;GRU_RFyS1-QJ-OBqCq1O4OgDtudqjEGsskLlB4oOi3Y</id>
<title>p5-Rig-Boom 1.10</title>
<updated>2026-12-21T11:21:06Z</updated>
<link href="https://packages.test/site/package/p5-rig-boom.html"/>
<summary></summary>
</entry>
<entry>
<id>ni:///sha-256;DbzziteVm3OoqXHYSQdRIGeEiM6-4kWCYk8SoA5wA9o</id>
<title>py-keel 1.0</title>
<updated>2026-12-21T11:21:06Z</updated>
<link href="https://packages.test/site/package/py-keel.html"/>
<summary></summary>
</entry>
<entry>
<id>ni:///sha-256;DyQDK76xb30nZ4c58cho_gdG74hiOTD0ii8WaTqrD70</id>
<title>rs-mast 1.0.0</title>
<updated>2026-12-21T11:21:06Z</updated>
<link href="https://packages.test/site/package/rs-mast.html"/>
<summary></summary>
</entry>
</feed>

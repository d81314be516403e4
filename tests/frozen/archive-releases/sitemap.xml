<?xml version="1.0" encoding="utf-8"?>
<sitemapindex xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">
<sitemap><loc>https://packages.test/site/sitemap.xml</loc></sitemap>
</sitemapindex>

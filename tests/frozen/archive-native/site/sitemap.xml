<?xml version="1.0" encoding="utf-8"?>
<urlset xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">
<url><loc>https://packages.test/site/dists.html</loc></url>
<url><loc>https://packages.test/site/package/js-%2B40rig%2B2fsail.html</loc><lastmod>2026-12-21</lastmod></url>
<url><loc>https://packages.test/site/package/p5-rig-boom.html</loc><lastmod>2026-12-21</lastmod></url>
<url><loc>https://packages.test/site/package/py-keel.html</loc><lastmod>2026-12-21</lastmod></url>
<url><loc>https://packages.test/site/package/rs-mast.html</loc><lastmod>2026-12-21</lastmod></url>
</urlset>

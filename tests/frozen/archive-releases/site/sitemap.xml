<?xml version="1.0" encoding="utf-8"?>
<urlset xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">
<url><loc>https://packages.test/site/dists.html</loc></url>
<url><loc>https://packages.test/site/package/deb-quay.html</loc><lastmod>2026-12-24</lastmod></url>
<url><loc>https://packages.test/site/package/js-%2B40dock%2B2fcleat.html</loc><lastmod>2026-12-24</lastmod></url>
<url><loc>https://packages.test/site/package/js-bollard.html</loc><lastmod>2026-12-24</lastmod></url>
<url><loc>https://packages.test/site/package/p5-dock-crane.html</loc><lastmod>2026-12-24</lastmod></url>
<url><loc>https://packages.test/site/package/p5-dock-hoist.html</loc><lastmod>2026-12-24</lastmod></url>
<url><loc>https://packages.test/site/package/py-dock-chart.html</loc><lastmod>2026-12-24</lastmod></url>
<url><loc>https://packages.test/site/package/py-dock-tide.html</loc><lastmod>2026-12-24</lastmod></url>
<url><loc>https://packages.test/site/package/rs-dock-winch.html</loc><lastmod>2026-12-24</lastmod></url>
<url><loc>https://packages.test/site/package/rs-hawser.html</loc><lastmod>2026-12-24</lastmod></url>
</urlset>

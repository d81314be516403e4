<?xml version="1.0" encoding="utf-8"?>
{% set list, item = ("sitemapindex", "sitemap") if page.is_index else ("urlset", "url") %}
<{{ list }} xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">
{% for link in page.links %}
<{{ item }}><loc>{{ site.base_url }}/{{ link.href }}</loc>{% if link.date %}<lastmod>{{ link.date }}</lastmod>{% endif %}</{{ item }}>
{% endfor %}
</{{ list }}>

<?xml version="1.0" encoding="utf-8"?>
{% set base = site.base_url ~ "/" if site.base_url else "" %}
<feed xmlns="http://www.w3.org/2005/Atom">
<id>{{ page.id }}</id>
<title>{{ site.title }}</title>
{% if site.description %}
<subtitle>{{ site.description }}</subtitle>
{% endif %}
<author><name>{{ site.title }}</name></author>
<updated>{{ page.updated }}</updated>
<link rel="self" href="{{ base }}feed.xml"/>
<link href="{{ base }}index.html"/>
{% for release in page.releases %}
<entry>
<id>{{ release.id }}</id>
<title>{{ release.name }} {{ release.version }}</title>
<updated>{{ release.published }}</updated>
<link href="{{ base }}{{ release.href }}"/>
<summary>{{ release.summary }}</summary>
</entry>
{% endfor %}
</feed>

<?xml version="1.0" encoding="utf-8"?>
<feed xmlns="http://www.w3.org/2005/Atom">
<id>ni:///sha-256;qFwJbigvQWjynwDO08ct6pKoEeagsWLnf9G_qgkW_e0</id>
<title>Dock</title>
<author><name>Dock</name></author>
<updated>2026-12-24T19:23:59Z</updated>
<link rel="self" href="https://packages.test/feed.xml"/>
<link href="https://packages.test/index.html"/>
<entry>
<id>ni:///sha-256;_v7LcLajnEUazCUIkGJTwjMaUMJqiDOsGGmUfd6bp4s</id>
<title>js-@dock/cleat 2.0.0-beta.1</title>
<updated>2026-12-24T19:23:59Z</updated>
<link href="https://packages.test/site/package/js-%2B40dock%2B2fcleat.html"/>
<summary></summary>
</entry>
<entry>
<id>ni:///sha-256;tIp85jnx-sN-wHwueEVjlW2jBj_8JQU0o2oISi5YzTw</id>
<title>js-@dock/cleat 1.1.0</title>
<updated>2026-12-24T19:23:59Z</updated>
<link href="https://packages.test/site/package/js-%2B40dock%2B2fcleat.html"/>
<summary></summary>
</entry>
<entry>
<id>ni:///sha-256;ukhHkyXTkZu2NUlLiursCEzIDmYoUOHwoJ141ebCt5s</id>
<title>p5-Dock-Crane 1.9</title>
<updated>2026-12-24T19:23:59Z</updated>
<link href="https://packages.test/site/package/p5-dock-crane.html"/>
<summary>A sample</summary>
</entry>
<entry>
<id>ni:///sha-256;zeU7BUUadP1EB1azVm9jYpK8PlTxi2VbvZ18nkFr58Y</id>
<title>p5-Dock-Hoist 0.05</title>
<updated>2026-12-24T19:23:59Z</updated>
<link href="https://packages.test/site/package/p5-dock-hoist.html"/>
<summary>A sample</summary>
</entry>
<entry>
<id>ni:///sha-256;xvgE7bebb07uby0W8Ec3eWx2uR5ZLOs8IOMZgTG-Fis</id>
<title>py-dock-chart 1.0+local.1</title>
<updated>2026-12-24T19:23:59Z</updated>
<link href="https://packages.test/site/package/py-dock-chart.html"/>
<summary></summary>
</entry>
<entry>
<id>ni:///sha-256;TodRSh_5yb2LhN6KTkbas65OQVJQjQEataG2JngPp_c</id>
<title>py-Dock_Tide 2.0rc1</title>
<updated>2026-12-24T19:23:59Z</updated>
<link href="https://packages.test/site/package/py-dock-tide.html"/>
<summary></summary>
</entry>
<entry>
<id>ni:///sha-256;XMdQ0zLZvpFtXl7q5wlzSZEjLOx4DI9Kroh7SQ9aixc</id>
<title>py-Dock_Tide 1.1</title>
<updated>2026-12-24T19:23:59Z</updated>
<link href="https://packages.test/site/package/py-dock-tide.html"/>
<summary></summary>
</entry>
<entry>
<id>ni:///sha-256;BeEqXy2SGVeMN9xmll9kdVU468cAP3sAV_HtaaPAu7o</id>
<title>rs-hawser 1.2.0+tarred</title>
<updated>2026-12-24T19:23:59Z</updated>
<link href="https://packages.test/site/package/rs-hawser.html"/>
<summary></summary>
</entry>
<entry>
<id>ni:///sha-256;OZQjuwZ64YVWtw32YL8HIke8QtNI6yX7Ziv39QRTTNY</id>
<title>deb-quay 1.0</title>
<updated>2026-12-24T19:23:58Z</updated>
<link href="https://packages.test/site/package/deb-quay.html"/>
<summary>A package of our own format, whose prefix is deb</summary>
</entry>
<entry>
<id>ni:///sha-256;Uhu47P6K_FXyGJh6bgBfQDS7MXI5Msd6Ujiqg3BGR1s</id>
<title>js-@dock/cleat 1.0.0</title>
<updated>2026-12-24T19:23:58Z</updated>
<link href="https://packages.test/site/package/js-%2B40dock%2B2fcleat.html"/>
<summary></summary>
</entry>
<entry>
<id>ni:///sha-256;M7vDCNORBjXavnXYyKpmaHayZwsaLhz-QuokgowyLS4</id>
<title>js-bollard 1.0.0</title>
<updated>2026-12-24T19:23:58Z</updated>
<link href="https://packages.test/site/package/js-bollard.html"/>
<summary></summary>
</entry>
<entry>
<id>ni:///sha-256;-RdbFqLYSx4CjeKjP0S2HvCmp3N4g3eNBWMv5gc_pzo</id>
<title>p5-Dock-Crane 1.10</title>
<updated>2026-12-24T19:23:58Z</updated>
<link href="https://packages.test/site/package/p5-dock-crane.html"/>
<summary>A sample</summary>
</entry>
<entry>
<id>ni:///sha-256;q-pmOpDDdFuXcA9zOurUeSqqYI3QzAoON80FPKcJ064</id>
<title>py-Dock_Tide 1.0</title>
<updated>2026-12-24T19:23:58Z</updated>
<link href="https://packages.test/site/package/py-dock-tide.html"/>
<summary></summary>
</entry>
<entry>
<id>ni:///sha-256;rUfD9KCfsKeDdoMskvfUPf-XbN0J4045QL3pJptuYaY</id>
<title>py-Dock_Tide 1.0</title>
<updated>2026-12-24T19:23:58Z</updated>
<link href="https://packages.test/site/package/py-dock-tide.html"/>
<summary></summary>
</entry>
<entry>
<id>ni:///sha-256;NqeaN8o5pcd2-R2oeu7kNTzrQcIwMvfjbOpR7o3R9fc</id>
<title>rs-dock_winch 0.1.0</title>
<updated>2026-12-24T19:23:58Z</updated>
<link href="https://packages.test/site/package/rs-dock-winch.html"/>
<summary></summary>
</entry>
<entry>
<id>ni:///sha-256;MMCOAgShBVLx6wwk8DO5aP0Gsg6iP501ul1C_jR5ojU</id>
<title>rs-hawser 1.0.0</title>
<updated>2026-12-24T19:23:58Z</updated>
<link href="https://packages.test/site/package/rs-hawser.html"/>
<summary></summary>
</entry>
</feed>

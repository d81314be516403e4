format: 1
prefer:
  - {name: p5-Foo, version: < 2}
  - authority: cpan
pin:
  - p5-Bar == 1.10
forbid:
  - prefix: js
allow:
  - js-columns
probes:
  any: ["true"]
provided:
  bin-perl: 5.36

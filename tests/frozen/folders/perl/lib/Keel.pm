package Keel;
our $VERSION = "1.0";
1;

unit module Sail;

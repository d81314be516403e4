package Text::Tally;

use v5.16;
use warnings;

our $VERSION = '1.10';

sub new {
    my ($class) = @_;
    return bless { count => {} }, $class;
}

sub add {
    my ($self, $text) = @_;
    $self->{count}{ fc $_ }++ for $text =~ /\w+(?:'\w+)*/g;
    return $self;
}

sub top {
    my ($self, $limit) = @_;
    my $count = $self->{count};
    my @words = sort { $count->{$b} <=> $count->{$a} or $a cmp $b } keys %$count;
    splice @words, $limit if $limit < @words;
    return map { [ $_, $count->{$_} ] } @words;
}

1;

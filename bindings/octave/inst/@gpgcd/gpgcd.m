classdef gpgcd
%GPGCD  Approximate common divisors of polynomials.
%   gpgcd.gcd           the nearest polynomials that have a common divisor
%   gpgcd.roots         the distinct roots of a polynomial, with their multiplicities
%   gpgcd.lowest_terms  a fraction or transfer function without the roots that cancel
%   gpgcd.profile       the least distance to a common divisor of every degree
%
%   In Octave 7 their help is under names like @gpgcd/roots.

  % A class and not a +package, because Octave 7 warns at every prompt that a package's gcd shadows its own.
  methods (Static)
    result = gcd(varargin)
    result = roots(varargin)
    [result, details] = lowest_terms(varargin)
    distances = profile(varargin)
  end
end

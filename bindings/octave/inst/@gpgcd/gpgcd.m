classdef gpgcd
%GPGCD  Approximate common divisors of polynomials.
%   r = gpgcd.gcd(f, g)               the nearest pair with a common divisor: r.monic, r.cofactors
%   r = gpgcd.roots(p)                the distinct roots: r.roots, r.multiplicities, r.errors
%   r = gpgcd.lowest_terms(num, den)  without the roots that cancel: r.numerator, r.denominator
%   sys = gpgcd.lowest_terms(sys)     the same for a tf
%   d = gpgcd.profile(f, g)           the least distance to a common divisor of every degree
%
%   Coefficients run from the highest power down, and are taken for exact. For noisy ones add
%   'tolerance' and their relative error. A matrix is a batch with a problem in each row.
%
%   In Octave 7, "help @gpgcd/roots" says more, but only until gpgcd has been called. This always works:
%     help(fullfile(fileparts(which('gpgcd')), 'roots.m'))

  % A class and not a +package, because Octave 7 warns at every prompt that a package's gcd shadows its own.
  methods (Static)
    result = gcd(varargin)
    result = roots(varargin)
    [result, details] = lowest_terms(varargin)
    distances = profile(varargin)
  end
end

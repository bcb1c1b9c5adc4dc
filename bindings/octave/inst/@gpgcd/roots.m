function result = roots(varargin)
%GPGCD.ROOTS  The distinct roots of a polynomial, with their multiplicities.
%   r = gpgcd.roots(p) takes the coefficients, highest power first, for exact but
%   for rounding.
%   r = gpgcd.roots(p, 'tolerance', t) lets each change by about t of its size.
%
%   r.roots is sorted by real and then imaginary part. r.multiplicities and r.errors
%   have each root's multiplicity and an estimate of its error.
%
%   A matrix is a batch with a polynomial in each row. The results' rows then end in
%   NaN or 0, and 'workers' threads share the work.
%
%   Example:
%     r = gpgcd.roots(poly([1 1 1 2]));
%     r.multiplicities
%
%   See also gpgcd.gcd, gpgcd.lowest_terms.
  result = libgpgcd('roots', varargin{:});
  if isempty(result), result = await(); end
end

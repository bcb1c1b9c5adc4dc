function result = gcd(varargin)
%GPGCD.GCD  The nearest polynomials that have a common divisor, and that divisor.
%   r = gpgcd.gcd(f, g, ...) takes the coefficients for exact but for rounding.
%   r = gpgcd.gcd(f, g, ..., name, value, ...) has options.
%
%   A polynomial is a vector of coefficients from the highest power down. A matrix
%   is a batch with a problem in each row; a vector beside it serves every row.
%
%   For noisy coefficients give one of
%     'degree'     the divisor's degree, or a vector with one for each problem
%     'tolerance'  a little above the coefficients' relative error
%     'sigma'      the standard deviation of each coefficient's error
%   Other options are in gpgcd's manual. Among them:
%     'weights'    a cell array with a vector or matrix for each polynomial
%     'fix'        coefficients to hold, such as 'leading' or {'F', 'zeros'}
%     'save'       more results, such as 'condition'
%     'workers'    the threads that share a batch, or -1 for every core
%
%   Polynomial k is near conv(r.divisor, r.cofactors{k}), at r.distance. r.monic is
%   the divisor with a leading 1, and r.degree its degree. In a batch each field has
%   a row for each problem, with leading zeros, and r.status is 0 where all went well.
%
%   A lone problem with no answer is the error gpgcd:no_answer. An answer that may
%   mean less than it seems to gives the warning gpgcd:accuracy.
%
%   Example:
%     r = gpgcd.gcd([1 -3 2.001], [1 2 -3], 'tolerance', 1e-3);
%     r.monic
%
%   See also gpgcd.profile, gpgcd.roots, gpgcd.lowest_terms.
  result = libgpgcd('divisor', varargin{:});
  if isempty(result), result = await(); end
end

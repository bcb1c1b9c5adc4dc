function [result, details] = lowest_terms(varargin)
%GPGCD.LOWEST_TERMS  A fraction or transfer function without the roots that cancel.
%   r = gpgcd.lowest_terms(num, den) takes the coefficients, highest power first,
%   for exact but for rounding. Options follow as a name and a value:
%     'sampled'    true if the variable is z and not s
%     'tolerance'  each coefficient may change by about this share of its size
%     'workers'    the threads that share a batch, or -1 for every core
%
%   r.numerator and the monic r.denominator are what remains, and r.cancelled has the
%   roots that went. r.response_error is the largest relative change of the frequency
%   response. Cancelling an unstable pole gives the warning gpgcd:accuracy.
%
%   A matrix is a batch with a fraction in each row. A cell array of numerators
%   shares the denominator.
%
%   [sys, r] = gpgcd.lowest_terms(sys, ...) reduces each entry of a tf, whose sample
%   time says whether it is sampled. r(i, j) has the results for entry (i, j).
%
%   Example:
%     r = gpgcd.lowest_terms([1 1], [1 3 2]);
%     r.denominator
%
%   See also gpgcd.gcd, gpgcd.roots, minreal.
  if nargin && isa(varargin{1}, 'tf')
    [result, details] = reduce_system(varargin{:});
  elseif nargout > 1
    error('gpgcd:argument', 'lowest_terms(num, den) gives one struct, with the fields numerator and denominator');
  else
    result = libgpgcd('lowest-terms', varargin{:});
    if isempty(result), result = await(); end
  end
end

function [sys, details] = reduce_system(sys, varargin)
  [num, den, sample_time] = tfdata(sys);
  details = cell(size(num));
  for k = 1:numel(num)
    details{k} = gpgcd.lowest_terms(num{k}, den{k}, 'sampled', sample_time ~= 0, varargin{:});
    num{k} = details{k}.numerator;
    den{k} = details{k}.denominator;
  end
  details = reshape([details{:}], size(num));
  % Octave refuses to set a static gain, whose sample time is -2, and warns in vain of one in powers of 1/z.
  if sample_time ~= -2
    states = [warning('off', 'tf:num-inv'), warning('off', 'tf:den-inv')];
    restorer = onCleanup(@() warning(states)); %#ok<NASGU>
    sys = set(sys, 'num', num, 'den', den);
  end
end

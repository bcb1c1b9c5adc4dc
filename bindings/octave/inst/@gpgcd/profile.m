function distances = profile(varargin)
%GPGCD.PROFILE  The least distance found at every degree, for one problem.
%   distances = gpgcd.profile(f, g, ...) has in entry d + 1 the distance to a common
%   divisor of degree d, or NaN. A jump shows the degree, and a 'tolerance' within
%   the jump finds it. The arguments are those of gpgcd.gcd.
%
%   Example:
%     gpgcd.profile([1 -3 2.001], [1 2 -3])
%
%   See also gpgcd.gcd.
  result = libgpgcd('profile', varargin{:});
  if isempty(result), result = await(); end
  distances = result.profile;
end

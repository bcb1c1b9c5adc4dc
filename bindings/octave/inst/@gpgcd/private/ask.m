function result = ask(varargin)
% Calls the library. A long call returns here many times a second, so that Ctrl-C is heard and stops it.
  result = libgpgcd(varargin{:});
  if isempty(result)
    stopper = onCleanup(@() libgpgcd('stop')); %#ok<NASGU>
    while isempty(result)
      result = libgpgcd('wait');
    end
  end
end

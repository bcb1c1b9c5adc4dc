function result = await()
% Waits for a long call. It returns here many times a second, so that Ctrl-C is heard and stops it.
  stopper = onCleanup(@() libgpgcd('stop')); %#ok<NASGU>
  result = [];
  while isempty(result)
    result = libgpgcd('wait');
  end
end

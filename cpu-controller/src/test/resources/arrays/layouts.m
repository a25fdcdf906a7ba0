% Saves variables of many kinds in each of Octave's formats, in the working folder, for LayoutsTest.
% cases.tsv and values.bin are as layouts.py describes them.
randn('state', 1);
draw = @(varargin) complex(randn(varargin{:}), randn(varargin{:}));
v.H = draw(6, 5, 3);
v.wide = draw(2, 7);
v.row = randn(1, 4);
v.column = randn(4, 1);
v.deep = randn(2, 1, 3, 4);
v.number = 2.5;
v.point = 1 - 2i;
v.extremes = [NaN Inf -Inf; NA realmax realmin];
v.singles = single(randn(3, 4, 2));
v.diagonal = eye(2, 3) * (2 + 1i);
v.whole = int16([1 -2 3; 4 5 -6]);
v.byte = uint8(200);
v.note = sprintf('a\n# name: H\n# type: scalar\n1\n');
v.letters = repmat('#', [2 2 2]);
v.mask = [true false];
v.steps = 1:3;
v.thin = sparse([1 0; 0 2]);
v.nothing = zeros(0, 3);
H = 7;
v.handle = @(x) x + H;
v.sim = struct('snr', 3, 'inner', struct('value', draw(3, 2)), 'title', "Kanäle");
v.users = struct('H', {draw(2, 3), draw(3, 2)});
v.cells = [num2cell(1:11), {{'text', draw(2, 3, 2)}}];
v.last = draw(2, 2);
read = {'H', 'wide', 'row', 'column', 'deep', 'number', 'point', 'extremes', 'singles', 'diagonal', 'whole', 'byte', ...
        'sim.snr', 'sim.inner.value', 'users(1).H', 'users(2).H', 'cells{2}', 'cells{11}', 'cells{12}{2}', 'last'};
refused = {'note', 'text'; 'letters', 'text'; 'mask', 'booleans'; 'steps', 'a range'; 'thin', 'full(x)';
           'handle', 'function handle'};

cases = fopen('cases.tsv', 'w');
values = fopen('values.bin', 'w', 'ieee-le');
for format = {'-text', '-hdf5', '-v7'}
  file = ['saved' format{1} '.mat'];
  saved = v;
  names = read;
  if strcmp(format{1}, '-v7')
    saved = rmfield(saved, 'handle');
  else
    for i = 1:rows(refused)
      fprintf(cases, '%s\t%s\t%s\n', file, refused{i, :});
    end
  end
  if strcmp(format{1}, '-hdf5')
    saved.misplaced = single(1 + 2i);
    fprintf(cases, '%s\tmisplaced\tsave double(x)\n', file);
  else
    % Octave 7 fails to save these as HDF5.
    saved.pairs = single(draw(3, 2));
    names{end + 1} = 'pairs';
  end
  save(format{1}, file, '-struct', 'saved');
  for name = names
    x = double(full(eval(['saved.' name{1}])));
    fprintf(cases, '%s\t%s\t%s\n', file, name{1}, mat2str(size(x)));
    x = permute(x, ndims(x):-1:1)(:).';
    fwrite(values, [real(x); imag(x)], 'double');
  end
end
fclose(cases);
fclose(values);

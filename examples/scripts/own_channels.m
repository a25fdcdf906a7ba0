% Makes channels, runs receivers over them, and plots their estimates and their BER.
% For MATLAB or Octave. Its files go to the current folder.
home = fileparts(fileparts(fileparts(mfilename('fullpath'))));
controller = @(words) assert(system(['"' fullfile(home, 'bin', 'cpu-controller') '" ' words]) == 0);
blocks = 40; antennas = 32; users = 8; vectors = 100; snr_db = 0;

% y = Hx + n with QPSK. Channels are (blocks, M, K), and samples (blocks, M, vectors).
gauss = @(varargin) complex(randn(varargin{:}), randn(varargin{:})) / sqrt(2);
H = gauss(blocks, antennas, users);
Y = zeros(blocks, antennas, vectors);
for b = 1:blocks
  x = complex(sign(randn(users, vectors)), sign(randn(users, vectors))) / sqrt(2);
  Y(b, :, :) = squeeze(H(b, :, :)) * x + gauss(antennas, vectors) * 10^(-snr_db / 20);
end
save('-v7', 'signals.mat', 'H', 'Y');

% One receiver on those samples. Estimates are (blocks, K, vectors).
controller(sprintf(['run --channels signals.mat:H --samples signals.mat:Y --snr-db %g ' ...
                    '--receiver zf --estimates X.mat'], snr_db));
saved = load('X.mat');
estimates = double(saved.estimates);
off = squeeze(estimates(end, :, :)) - squeeze(H(end, :, :)) \ squeeze(Y(end, :, :));
fprintf('Largest difference from backslash in the last block: %.1e\n', max(abs(off(:))));

% Two receivers on the channels alone: the testbed draws symbols and noise for each SNR.
% A range is FIRST:LAST:STEP, which is not MATLAB's order.
controller(['sweep --channels signals.mat:H --modulation qpsk --snr-db -10:-4:2 ' ...
            '--receiver vdk,zf --warmup 0s --out ber --overwrite']);
file = fopen(fullfile('ber', 'results.csv'));   % In MATLAB alone, readtable does this.
names = strsplit(fgetl(file), ',');
cells = textscan(file, repmat('%q', 1, numel(names)), 'Delimiter', ',');
fclose(file);
column = @(name) cells{strcmp(names, name)};
snr = str2double(column('snr_db'));
ber = str2double(column('ber'));

subplot(1, 2, 1);
plot(real(estimates(1:4000)), imag(estimates(1:4000)), '.');
title('Estimates of zf'); xlabel('Real'); ylabel('Imaginary'); axis equal;
subplot(1, 2, 2);
receivers = {'vdk', 'zf'};
for i = 1:numel(receivers)
  own = strcmp(column('receiver'), receivers{i});
  semilogy(snr(own), ber(own), 'o-'); hold on;
  fprintf('BER of %s:%s\n', receivers{i}, sprintf(' %.17g', ber(own)));
end
xlabel('SNR (dB)'); ylabel('Bit error rate'); legend(receivers);
print('-dsvg', 'own_channels.svg');

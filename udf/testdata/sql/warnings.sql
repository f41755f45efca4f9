CREATE MACRO codes(message) AS regexp_extract_all(coalesce(message, ''), '(?:^|; )([a-z]+): ', 1);

-- A rounded clock.
SELECT f.status, 'clock' IN codes(f.message) FROM (SELECT flex_fit(floor(ts)) AS f FROM flex_simulate({mu: .2, alpha: 0, beta: 1}, n := 10000));
--> ok | true
SELECT 'clock' IN codes(flex_fit(floor(ts * 10) / 10).message), 'clock' IN codes(flex_fit(floor(ts * 10)::BIGINT, {unit: 'ms'}).message), codes(flex_fit(ts).message)
FROM flex_simulate({mu: .2, alpha: .6, beta: 1}, n := 10000);
--> true | true | []

-- A day's shape, with no excitation.
SELECT codes(hawkes_fit(ts).message), codes(flex_diagnose(ts).message), codes(hawkes_fit_multi(ts, hash(ts) % 2).message)
FROM flex_simulate({mu: 4, alpha: 0, beta: 1}, horizon := 23400) WHERE hash(i) % 1000 / 1000 < 0.2 + 0.8 * (ts / 11700 - 1) ^ 2;
--> [drift] | [drift] | [drift]

-- Nights, and the remedy.
SELECT 'breaks' IN codes(hawkes_fit(ts + 86400 * path).message), hawkes_fit(ts + 86400 * path, {session: path}).message
FROM flex_simulate({mu: .5, alpha: 1, beta: 2}, horizon := 23400, paths := 3);
--> true | NULL

-- The wrong law.
SELECT codes(hawkes_fit(ts).message), codes(flex_fit(ts).message) FROM flex_simulate(one_model('gamma', {shape: 4}), n := 3000);
--> [misfit] | []

-- A column's name in quotes.
SELECT codes(hawkes_fit(ts, {session: 'sym'}).message), codes(flex_diagnose(ts, {session: 'trading day'}).message)[-1], hawkes_fit_multi(ts, 'sym').message LIKE '%drop the quotes',
  'quotes' IN hx_fit(ts, {type: 'side'}).warnings, 'quotes' IN hx_fit(ts, {session: 'day'}).warnings
FROM one_type WHERE ts < 500;
--> [quotes] | quotes | true | true | true
SELECT codes(flex_fit(ts, {session: sym}).message), codes(flex_fit(ts, {session: '2024-01-02'}).message) && ['quotes'] FROM ticks;
--> [] | false
SELECT flex_loglik(ts, {session: 'day', model: one_model()}) FROM ticks;
--! session is the text 'day' in every row
--! drop the quotes
SELECT hx_fit(ts, {mark: 'size'}) FROM ticks;
--! drop the quotes
SELECT hawkes_vol(ts, 'mid') FROM quotes;
--! drop the quotes

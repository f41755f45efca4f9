CREATE TABLE a AS SELECT us, 1700000000000000 + us AS epoch_us, make_timestamp(epoch_us) AS t FROM ticks WHERE sym = 'A';
CREATE TABLE truth AS SELECT flex_fit(t) AS f FROM a;
CREATE MACRO agrees(g, tolerance := 1e-9) AS
  (SELECT g.n = f.n AND near(g.loglik, f.loglik, tolerance) AND near(g.beta, f.beta, 1e3 * tolerance) FROM truth);

-- Every exact type gives the same fit.
SELECT count(*), count(*) FILTER (agrees(g)) FROM (
  SELECT unnest([
    flex_fit(t::TIMESTAMP_NS), flex_fit(t::TIMESTAMPTZ), flex_fit(t::TIMESTAMPTZ::TIMESTAMPTZ_NS),
    flex_fit(TIME '01:00' + to_microseconds(us)), flex_fit((TIME '01:00' + to_microseconds(us))::TIME_NS),
    flex_fit(epoch_us, {unit: 'us'}), flex_fit(epoch_us * 1000, {unit: 'ns'}),
    flex_fit(epoch_us::UBIGINT, {unit: 'us'}), flex_fit(epoch_us::HUGEINT, {unit: 'us'}), flex_fit(epoch_us::DOUBLE, {unit: 'us'}),
    flex_fit((epoch_us * 0.000001)::DECIMAL(16, 6)), flex_fit((epoch_us * 0.000001)::DECIMAL(38, 9)),
    flex_fit((epoch_us * 0.000001)::DECIMAL(38, 18)), flex_fit((epoch_us * 0.001)::DECIMAL(18, 3), {unit: 'ms'}),
    flex_fit((epoch_us * 1000)::DECIMAL(38, 9), {unit: 'ns'}), flex_fit(us / 1e6), flex_fit(us / 1e6 - 1e4)
  ]) AS g FROM a
);
--> 17 | 17

-- So do the coarse ones.
SELECT flex_fit(t::TIMESTAMP_MS) = flex_fit(epoch_ms(t::TIMESTAMP_MS), {unit: 'ms'}), flex_fit(t::TIMESTAMP_S) = flex_fit(epoch(t::TIMESTAMP_S)::INTEGER),
  flex_fit(DATE '2000-01-01' + (us // 100000)::INT) = flex_fit((DATE '2000-01-01' + (us // 100000)::INT)::TIMESTAMP_S)
FROM a;
--> true | true | true

-- An epoch in nanoseconds never passes through a double, which would make these one instant.
SELECT flex_fit(1700000000000000000 + i, {unit: 'ns'}).n, flex_fit(make_timestamp_ns(1700000000000000000 + i)).n FROM range(20) AS r(i);
--> 20 | 20

-- The scale of time does not change the branching ratio.
SELECT near(flex_fit(us / 1e9).branching, f.branching, 1e-6), near(flex_fit(us).branching, f.branching, 1e-6), near(flex_fit(us).beta, f.beta / 1e6, 1e-6)
FROM a, truth GROUP BY f;
--> true | true | true

-- start and stop come in the type of ts, in a finer one, or as text.
SELECT len(list_distinct(list_transform([
  flex_loglik(t, {model: one_model(), start: TIMESTAMP '2023-11-14 22:20:00', stop: TIMESTAMP '2023-11-14 23:00:00.5'}),
  flex_loglik(t, {model: one_model(), start: '2023-11-14 22:20', stop: '2023-11-14T23:00:00.5'}),
  flex_loglik(t::TIMESTAMP_NS, {model: one_model(), start: TIMESTAMP_S '2023-11-14 22:20:00', stop: TIMESTAMP '2023-11-14 23:00:00.5'}),
  flex_loglik(t AT TIME ZONE 'UTC', {model: one_model(), start: TIMESTAMPTZ '2023-11-14 23:20:00+01', stop: '2023-11-14 18:00:00.5-05'}),
  flex_loglik(t::TIME, {model: one_model(), start: TIME '22:20', stop: '23:00:00.5'}),
  flex_loglik(us, {model: one_model(), unit: 'us', start: 4e8, stop: 2800500000}),
  flex_loglik(us / 1e6, {model: one_model(), start: 400, stop: 2800.5})
], lambda x: round(x, 6)))) FROM a;
--> 1

-- A Poisson process of rate 1 has the log-likelihood start - stop.
SELECT flex_loglik(i, {model: {mu: 1, alpha: 0, beta: 1}, start: 0.25, stop: 7.5}).round(9),
  flex_loglik(DATE '2024-01-01' + i::INT, {model: {mu: 1, alpha: 0, beta: 1}, stop: TIMESTAMP '2024-01-10 00:00:00.5'}).round(6)
FROM range(10) AS r(i);
--> -7.25 | -777600.5

SELECT flex_fit(epoch_us) FROM a;
--! give its unit
SELECT flex_fit(epoch_us::DOUBLE) FROM a;
--! give its unit
SELECT flex_fit(epoch_us::DECIMAL(38, 9)) FROM a;
--! give its unit
SELECT flex_fit(t, {unit: 'ms'}) FROM a;
--! unit is for a ts that is a number
SELECT flex_fit(t::VARCHAR) FROM a;
--! ts must be a TIMESTAMP, a TIME or a number, not VARCHAR
SELECT flex_fit(t::TIMESTAMPTZ, {start: TIMESTAMP '2023-11-14'}) FROM a;
--! start must be of the type of ts; cast it to TIMESTAMPTZ
SELECT flex_fit(us, {stop: TIMESTAMP '2023-11-14'}) FROM a;
--! stop must be a finite number, not a time
SELECT flex_fit(us, {unit: 'us', stop: 1e30}) FROM a;
--! too many digits
SELECT flex_fit(if(i = 5, 'nan'::DOUBLE, ts)) FROM ticks;
--! NaN or infinite
SELECT flex_fit(if(i = 5, '-inf'::DOUBLE, ts), {session: sym}) FROM ticks;
--! NaN or infinite
SELECT flex_fit(if(us % 7 = 0, TIMESTAMP 'infinity', t)) FROM a;
--! NaN or infinite
SELECT flex_fit(epoch_us::HUGEINT * 1000000, {unit: 'ns'}) FROM a;
--! does not fit 64 bits

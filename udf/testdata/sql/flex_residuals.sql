SELECT len(r), near(r[1].residual, expected('one_type.first_residual')), near(list_sum([x.residual FOR x IN r]), expected('one_type.sum_residual'))
FROM (SELECT flex_residuals(ts, one_model()) AS r FROM one_type);
--> 499 | true | true

-- One gap of a second. The gamma law of shape 2 has the survival (1 + 2x) exp(-2x) and the hazard 4x / (1 + 2x).
SELECT ts, tau, near(psi, 0.2 + 0.5 * exp(-0.8)), near(residual, 0.2 + 0.625 * (1 - exp(-0.8))),
  near(exp_residual, 2 * residual - ln(1 + 2 * residual)), near(intensity, psi * 4 * residual / (1 + 2 * residual))
FROM (SELECT unnest(flex_residuals(t, one_model('gamma', {shape: 2})), recursive := true) FROM (VALUES (4), (3)) AS v(t));
--> 4 | 1.0 | true | true | true | true

-- Without a model it uses the events' own fit.
SELECT flex_residuals(ts, 'weibull') = flex_residuals(ts, f) FROM one_type, (SELECT flex_fit(ts, 'weibull') AS f FROM one_type);
--> true

-- ts comes back in its own type, and joins.
CREATE MACRO echoes(x) AS typeof(flex_residuals(x, one_model())[1].ts) = typeof(min(x))
  AND [r.ts FOR r IN flex_residuals(x, one_model())] = list(x ORDER BY x)[2:];
SELECT list_distinct([
  echoes(t), echoes(t::TIMESTAMP_S), echoes(t::TIMESTAMP_MS), echoes(make_timestamp_ns(epoch_ns(t) + i)), echoes(t::TIMESTAMPTZ),
  echoes(t::TIMESTAMPTZ::TIMESTAMPTZ_NS), echoes(t::DATE), echoes(t::TIME), echoes(t::TIME::TIME_NS), echoes(i / 7 - 1), echoes((i / 7)::FLOAT),
  echoes((i - 9)::TINYINT), echoes(i::SMALLINT), echoes(i::INTEGER), echoes(i), echoes(i::HUGEINT - 9),
  echoes((i + 200)::UTINYINT), echoes(i::USMALLINT), echoes(i::UINTEGER), echoes(i::UBIGINT), echoes(i::UHUGEINT)
]) FROM (SELECT i, TIMESTAMP '2024-01-01' + to_seconds(i * 86401) AS t FROM range(20) AS r(i));
--> [true]

-- A DECIMAL keeps its value, in a wider type.
SELECT flex_residuals(x, one_model())[1].ts, flex_residuals(x::DECIMAL(38, 12), one_model())[1].ts FROM (VALUES (-5.0), (-1.123456789)) AS v(x);
--> -1.123456789000000000 | -1.123456789000000000
SELECT flex_residuals(x, one_model()) FROM (VALUES (0), (1.00000000000000000001)) AS v(x);
--! cannot be returned as it is

-- No gap spans two sessions.
SELECT len(flex_residuals(ts, {session: sym})) FROM ticks;
--> 8997

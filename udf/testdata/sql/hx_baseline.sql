-- At a jump it still has the earlier level. It repeats with the period, and has a stated level outside the knots.
SELECT list(hx_baseline(two_sided(), t, 'buy')::DECIMAL(4, 1) ORDER BY t) FROM (VALUES (-85), (5), (10), (15), (20), (21), (50), (125)) AS times(t);
--> [2.0, 2.0, 1.0, 2.0, 3.0, 5.0, 2.0, 5.0]
SELECT near(hx_baseline(two_sided(), 25), 5.5), near(hx_baseline(struct_insert(two_sided(), unit := 'ms'), 25000), 5.5), hx_baseline(two_sided(), NULL);
--> true | true | NULL

-- A fit of timestamps repeats daily. The morning is four times as busy here, and the night gets the mean.
CREATE TABLE day AS
SELECT TIMESTAMP '2025-03-03 09:00' + to_seconds(ts + 3600 * (mu = 1)::INT) AS ts
FROM (SELECT mu, unnest(flex_simulate({mu: mu, alpha: 0, beta: 1}, {horizon: 3600})).ts AS ts FROM (VALUES (4), (1)) AS rates(mu));
SELECT near(hx_baseline(f, TIME '09:30'), 4, 0.1), near(hx_baseline(f, TIMESTAMP '2025-03-10 10:30'), 1, 0.1), near(hx_baseline(f, TIME '03:00'), 2.5, 0.05), f.period::INT
FROM (SELECT hx_fit(ts) AS f FROM day);
--> true | true | true | 86400

SELECT hx_baseline(hx_fit(ts, {period: 0}), TIME '09:30') FROM day;
--! does not repeat daily
SELECT hx_baseline(one_model(), 'noon');
--! a time must be a TIMESTAMP, a TIME or a finite number

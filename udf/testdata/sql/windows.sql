-- Sessions without events count: the rate is the events over all the time watched.
CREATE TABLE sparse AS
SELECT d, ts FROM range(1, 1001) r(d) LEFT JOIN flex_simulate({mu: .1, alpha: 0, beta: 1}, horizon := 10, paths := 1000) ON d = path;
SELECT near(f.mu, n / 10000, 1e-5), f.message, near(typed.mu[1] + typed.mu[2], n / 10000, 1e-4), near(hx_baseline(hx, 5), n / 10000, 0.05)
FROM (SELECT count(ts) AS n, hawkes_fit(ts, {session: d, start: 0, stop: 10, fix: {alpha: 0}}) AS f,
        hawkes_fit_multi(ts, CASE WHEN ts < 99 THEN d % 2 END, {session: d, start: 0, stop: 10, fix: {alpha_1_1: 0, alpha_1_2: 0, alpha_2_1: 0, alpha_2_2: 0}}) AS typed,
        hx_fit(ts, {session: d, start: 0, stop: 10, baseline: 'constant'}) AS hx
      FROM sparse);
--> true | NULL | true | true

-- So do those whose events all lie outside the window, on any clock.
SELECT near(hawkes_fit(TIME '09:30' + to_microseconds((ts * 1e6)::BIGINT), {session: 'day ' || d, start: '09:30:02', stop: '09:30:05', fix: {alpha: 0}}).mu,
            count(*) FILTER (ts BETWEEN 2 AND 5) / 3000, 1e-5)
FROM sparse;
--> true

-- Days that follow each other share no window, so one outside it is left out.
SELECT near(flex_loglik(ts + 100 * d, {session: d, start: 200, stop: 210, model: {mu: 2, alpha: 0, beta: 1}}), 2 * ln(2) - 20)
FROM (VALUES (1, 1), (1, 2), (2, 3), (2, 4), (3, 5), (4, NULL), (5, NULL)) v(d, ts);
--> true
SELECT hawkes_fit(ts, {session: d, start: 0, stop: 10}).status, hx_fit(ts, {session: d, start: 0, stop: 10}).status FROM sparse WHERE ts IS NULL;
--> too_few_events | too_few_events

-- The tests hold their size on short sessions.
SELECT least(d.ks_p, d.ad_p, d.dispersion_p, d.ljung_box_p) > 0.01, d.message
FROM (SELECT flex_diagnose(ts, {model: {mu: 1, alpha: 0, beta: 1}, session: path, start: 0, stop: 20}) AS d
      FROM flex_simulate({mu: 1, alpha: 0, beta: 1}, horizon := 20, paths := 1000));
--> true | NULL

-- A simulation resumes at stop. After 30 s of quiet the excitation is gone, and a Hawkes process
-- then has mu/(1-n) * (t - n/(beta-alpha) * (1 - exp(-(beta-alpha) t))) events by t, for n = alpha/beta.
CREATE TABLE past AS SELECT ts FROM flex_simulate(one_model(), n := 5000);
SET VARIABLE last = (SELECT max(ts) FROM past);
SET VARIABLE fit = (SELECT hawkes_fit(ts, one_model()) FROM past);
SELECT near(count(*) / 40000, 0.2 / 0.375 * (2 - 0.625 / 0.3 * (1 - exp(-0.6))), 0.04)
FROM flex_simulate(getvariable('fit'), horizon := 2, paths := 40000, quiet := 30);
--> true
SELECT near(len(fhs_simulate(ts, {model: one_model(), stop: getvariable('last') + 4, resume: true, horizon: 2, paths: 40000})) / 40000,
            flex_forecast(ts, {model: one_model(), stop: getvariable('last') + 4, horizon: 2, paths: 40000}).count_mean, 0.08)
FROM past;
--> true

-- A law with memory knows how long it has been quiet, with one type or several.
SET VARIABLE fit = (SELECT flex_fit(ts, one_model('weibull', {shape: 3})) FROM past);
SELECT near((SELECT avg(ts) FROM flex_simulate(getvariable('fit'), n := 1, paths := 40000, quiet := INTERVAL 3 SECONDS)),
            flex_forecast(ts, {model: getvariable('fit'), stop: getvariable('last') + 3}).wait_mean, 0.03)
FROM past;
--> true
SELECT near(avg(ts), 1 / (0.3 + 0.2), 0.03) FROM flex_simulate(two_model(), n := 1, paths := 40000, quiet := 100);
--> true
FROM flex_simulate(one_model(), n := 1, quiet := -1);
--! quiet

-- A given model needs only one event, though its tests need more.
SELECT near(flex_intensity(hawkes_fit(ts, one_model()), 0), 0.2 + 0.5 * (1 + exp(-0.8) + exp(-1.6))), flex_diagnose(ts, one_model()).status
FROM (VALUES (1), (2), (3)) v(ts);
--> true | too_few_events
SELECT near(flex_intensity(flex_fit(7, {mu: 3, alpha: 10, beta: 20}), 0.1), 3 + 10 * exp(-2));
--> true

-- TIME_NS keeps nanoseconds.
SELECT hawkes_fit(make_timestamp_ns(34200000000000 + 86400000000000 * (i % 2) + i * i)::TIME_NS, {session: i % 2, start: '09:30', stop: '16:00'}).n FROM range(1, 31) r(i);
--> 30
SELECT hawkes_fit((TIMESTAMP '2024-01-02 09:31' + to_seconds(i * i))::TIMESTAMP_NS::TIME_NS, {start: '09:30', stop: '16:00'}).n FROM range(30) r(i);
--> 30

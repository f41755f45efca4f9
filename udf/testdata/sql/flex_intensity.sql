-- A typed model is in the state after a first event.
SELECT near(flex_intensity(one_model(), 0), 0.7), near(flex_intensity(one_model(), 2), 0.2 + 0.5 * exp(-1.6));
--> true | true

-- A fit goes on from its last event, as the residuals of one more event show.
CREATE TABLE fits AS SELECT flex_fit(ts) AS f, max(ts) + 0.25 AS next FROM one_type;
SELECT near(flex_residuals(ts, f)[-1].intensity, any_value(flex_intensity(f, 0.25))) FROM (FROM one_type UNION ALL SELECT next FROM fits), fits;
--> true

SELECT flex_intensity(flex_fit(1), 1);
--> NULL
SELECT flex_intensity(one_model(), -1);
--! -1
SELECT flex_intensity(two_model(), 1);
--! model has several types

-- Each row has its own model, wherever in a chunk it changes.
CREATE TABLE models AS SELECT k, {mu: 1, alpha: 0, beta: 1, excitation: [k], message: nullif(repeat('x', k), '')} AS m FROM range(20) AS r(k);
SELECT count(*) FILTER (flex_intensity(m, 0) = 1 + k) FROM range(9000) AS r(i) JOIN models ON k = if(i % 997 = 0, 19, i // 700);
--> 9000

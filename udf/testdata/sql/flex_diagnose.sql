SELECT struct_keys(flex_diagnose(ts)) FROM one_type;
--> [status, message, n, ks, ks_p, ad, ad_p, ljung_box, ljung_box_p, dispersion, dispersion_p, lr, lr_p, resolution, at_resolution, note, fit]

-- The true law passes and Hawkes does not.
SELECT d.status, least(d.ks_p, d.ad_p, d.ljung_box_p, d.dispersion_p) > 0.001, d.lr_p < 1e-6, greatest(h.ks_p, h.ad_p) < 0.001,
  near(d.ks, d.fit.ks, 1e-6), near(d.lr, 2 * (d.fit.loglik - h.fit.loglik), 1e-6), d.note LIKE '%approximate%'
FROM (SELECT flex_diagnose(ts) AS d, flex_diagnose(ts, 'exp') AS h FROM ticks WHERE sym = 'A');
--> ok | true | true | true | true | true | true

SELECT d.resolution, near(d.at_resolution, (SELECT avg((gap = 1)::INT) FROM (SELECT s - lag(s) OVER (ORDER BY s) AS gap FROM (SELECT DISTINCT ts::INT AS s FROM one_type))))
FROM (SELECT flex_diagnose(ts::INT) AS d FROM one_type);
--> 1.0 | true

SELECT near(flex_quantile(one_model(), 0.5), ln(2)), flex_quantile(one_model(), 0), flex_quantile(one_model(), 1);
--> true | 0.0 | inf

SELECT count(*) FILTER (near(flex_cdf(m, flex_quantile(m, i / 100)), i / 100)) FROM (SELECT one_model(dist, params) AS m FROM laws), range(1, 100) AS r(i);
--> 495

SELECT flex_quantile(one_model(), 1.5);
--! p must be from 0 to 1, not 1.5

SELECT count(*) FROM (FROM flex_residuals(one_type, ts) INTERSECT SELECT unnest(flex_residuals(ts), recursive := true) FROM one_type);
--> 499

SELECT count(*) FROM flex_residuals(ticks, us, {dist: 'exp', unit: 'us'}, per := sym) AS r JOIN ticks AS t ON r.sym = t.sym AND r.ts = t.us;
--> 8997

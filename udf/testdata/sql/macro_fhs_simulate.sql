SELECT list(s ORDER BY i) = (SELECT fhs_simulate(ts) FROM one_type) FROM fhs_simulate(one_type, ts) AS s;
--> true

-- Groups draw different numbers.
SELECT count(*), count(DISTINCT sym), count(DISTINCT tau) FROM fhs_simulate(ticks, ts, {n: 2}, per := sym);
--> 6 | 3 | 6

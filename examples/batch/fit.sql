-- For hxsql batch, where the table ticks is one partition.
SELECT sym, day, flex_fit(ts) AS fit
FROM ticks
GROUP BY sym, day;

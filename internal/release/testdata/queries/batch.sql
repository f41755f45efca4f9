SELECT sym, day, flex_fit(ts) AS fit FROM ticks GROUP BY sym, day;

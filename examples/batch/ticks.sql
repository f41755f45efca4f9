-- Writes four days of simulated ticks for three symbols to ticks/sym=.../day=.../.
COPY (
    SELECT ['AAA', 'BBB', 'CCC'][1 + path % 3] AS sym,
           DATE '2024-01-02' + (path % 4)::INTEGER AS day,
           day + INTERVAL '09:30:00' + to_microseconds((ts * 1e6)::BIGINT) AS ts
    FROM flex_simulate({mu: 0.2, alpha: 0.5, beta: 0.8, dist: 'gamma', dist_params: {shape: 1.5}},
                       horizon := 23400, paths := 12)
) TO 'ticks' (FORMAT parquet, PARTITION_BY (sym, day));

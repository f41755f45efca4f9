-- Two trading days of three symbols. A gamma law of shape 1 gives the Hawkes
-- process; below 1 the ticks bunch more than that allows, and above 1 less.
CREATE TABLE ticks AS
WITH paths AS (
    SELECT 'BURSTY' AS sym, path, ts
    FROM flex_simulate({mu: 0.3, alpha: 5, beta: 10, dist: 'gamma', dist_params: {shape: 0.5}},
                       horizon := 23400, paths := 2, seed := 1)
    UNION ALL
    SELECT 'HAWKES', path, ts
    FROM flex_simulate({mu: 0.3, alpha: 5, beta: 10, dist: 'gamma', dist_params: {shape: 1}},
                       horizon := 23400, paths := 2, seed := 2)
    UNION ALL
    SELECT 'STEADY', path, ts
    FROM flex_simulate({mu: 0.3, alpha: 5, beta: 10, dist: 'gamma', dist_params: {shape: 2}},
                       horizon := 23400, paths := 2, seed := 3))
SELECT sym, day, make_timestamp_ns(epoch_ns(day + TIME '09:30') + (ts * 1e9)::BIGINT) AS ts
FROM (SELECT *, DATE '2025-03-02' + path::INTEGER AS day FROM paths)

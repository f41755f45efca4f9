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
FROM (SELECT *, DATE '2025-03-02' + path::INTEGER AS day FROM paths);

-- Two markets, whose base rate falls from the open to noon and rises to
-- the close. In one no event causes any other, and in the other each causes 0.5.
CREATE MACRO u_shaped(branching) AS {
    baseline: [{knots: [0, 3600, 11700, 19800, 23400], levels: [2, 0.5, 0.2, 0.5, 2], outside: 1}],
    kernel: 'exp', rates: [10], links: [{weight: branching}]};
CREATE TABLE market AS
SELECT 0.0 AS truth, ts FROM flex_simulate(u_shaped(0), horizon := 23400, seed := 4)
UNION ALL
SELECT 0.5, ts FROM flex_simulate(u_shaped(0.5), horizon := 23400, seed := 5)

CREATE TABLE books AS SELECT 'both' AS sym, ts, if(type = 1, 'buy', 'sell') AS side FROM two_types UNION ALL SELECT 'sells', ts, 'sell' FROM one_type;

-- A group that lacks a type gets a status.
SELECT sym, f.status, f.message LIKE '%option types%' FROM (SELECT sym, hawkes_fit_multi(ts, side, {fix: {alpha_1_2: 0}}) AS f FROM books GROUP BY sym) WHERE sym = 'sells';
--> sells | too_few_events | true
SELECT sym, flex_fit_multi(ts, side, {fix: {beta_2: 1}}).beta[2] FROM books GROUP BY sym ORDER BY sym;
--> both | 1.0
--> sells | NULL

-- With the types listed, a position means the same in every group.
SELECT sym, f.types, f.alpha[2][1], f.mu[1] > 0.1, f.mu[2] > 0.1
FROM (SELECT sym, hawkes_fit_multi(ts, side, {types: ['sell', 'buy'], fix: {alpha_2_1: 0}}) AS f FROM books GROUP BY sym) ORDER BY sym;
--> both | [sell, buy] | 0.0 | true | true
--> sells | [sell, buy] | 0.0 | true | false
SELECT hx_fit(ts, {type: side, types: ['sell', 'buy']}).types FROM books GROUP BY sym;
--> [sell, buy]
--> [sell, buy]
SELECT count(loglik) FROM (SELECT flex_loglik_multi(ts, side, {types: ['buy', 'sell'], model: two_model()}) AS loglik FROM books GROUP BY sym);
--> 2

SELECT hawkes_fit_multi(ts, side, {types: ['buy']}) FROM books;
--! type sell is not among the types listed, buy
SELECT hawkes_fit_multi(ts, side, {types: ['buy', 'sell'], fix: {alpha_1_3: 0}}) FROM books;
--! alpha_1_3
SELECT hawkes_fit_multi(ts, side, {types: ['buy', 'buy']}) FROM books;
--! repeats a type
SELECT hx_fit(ts, {types: ['buy', 'sell']}) FROM books;
--! the option type must give

-- The advice for a model of several types names functions that exist.
SELECT flex_forecast(ts, two_model()) FROM one_type;
--! flex_simulate and hx_forecast take several

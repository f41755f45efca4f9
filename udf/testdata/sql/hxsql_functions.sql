-- It lists just what DuckDB has, apart from the macros and their helpers.
SELECT count(*) FROM (SELECT name, kind FROM hxsql_functions() WHERE kind <> 'macro' EXCEPT SELECT function_name, function_type FROM duckdb_functions());
--> 0

SELECT signature, returns, options[1].name, options[1]."default", 'weibull' IN options[1]."values" FROM hxsql_functions() WHERE name = 'flex_fit';
--> flex_fit(ts [, opts]) | a fit | dist | gamma | true

SELECT count(*) FROM hxsql_functions() WHERE description = '' OR returns = '' OR NOT contains(example, name);
--> 0

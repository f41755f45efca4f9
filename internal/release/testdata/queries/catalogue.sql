-- The functions, their options and the options' values. Later releases may have more.

SELECT name || ' ' || kind AS name FROM hxsql_functions() ORDER BY ALL;
CREATE VIEW options AS SELECT name || ' ' || kind AS call, unnest(options) AS o FROM hxsql_functions();
SELECT call || ' ' || o.name AS name FROM options ORDER BY ALL;
SELECT call || ' ' || o.name || ' = ' || unnest(o.values) AS name FROM options WHERE call LIKE 'flex_fit%' ORDER BY ALL;

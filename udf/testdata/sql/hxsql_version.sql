SELECT regexp_full_match(hxsql_version(), '\d+\.\d+\.\d+');
--> true

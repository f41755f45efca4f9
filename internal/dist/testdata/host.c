// A DuckDB host that is not Go: host DATABASE ACCESS_MODE.
//
// It runs the statements on its standard input. The answer to each is "error"
// and a message, or the numbers of rows and columns and then the values. Every
// one of these items ends in a NUL byte.
#include <stdio.h>
#include <stdlib.h>

#include "duckdb.h"

int32_t duckdb_register_static_extensions(void);

static void answer(duckdb_connection connection, const char *statement) {
	duckdb_result result;
	if (duckdb_query(connection, statement, &result) == DuckDBError) {
		printf("error%c%s%c", 0, duckdb_result_error(&result), 0);
	} else {
		size_t rows = duckdb_row_count(&result), columns = duckdb_column_count(&result);
		printf("%zu %zu%c", rows, columns, 0);
		for (size_t i = 0; i < rows * columns; i++) {
			char *text = duckdb_value_varchar(&result, i % columns, i / columns);
			printf("%s%c", text ? text : "NULL", 0);
			duckdb_free(text);
		}
	}
	duckdb_destroy_result(&result);
	fflush(stdout);
}

int main(int argc, char **argv) {
	duckdb_config config;
	duckdb_database database;
	duckdb_connection connection;
	char *error = NULL;
	if (argc != 3 || duckdb_register_static_extensions() || duckdb_create_config(&config) ||
	    duckdb_set_config(config, "allow_unsigned_extensions", "true") || duckdb_set_config(config, "access_mode", argv[2]) ||
	    duckdb_open_ext(argv[1], &database, config, &error) || duckdb_connect(database, &connection)) {
		fprintf(stderr, "cannot open the database: %s\n", error ? error : "wrong arguments");
		return 1;
	}
	char *statement = NULL;
	size_t capacity = 0;
	while (getdelim(&statement, &capacity, 0, stdin) > 0) {
		answer(connection, statement);
	}
	duckdb_disconnect(&connection);
	duckdb_close(&database);
	return 0;
}

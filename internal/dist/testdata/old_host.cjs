// Loads an extension into the DuckDB of @duckdb/node-api, then shows that DuckDB still works.
const { DuckDBInstance } = require("@duckdb/node-api");

async function main(load) {
  const database = await DuckDBInstance.create(":memory:", { allow_unsigned_extensions: "true" });
  const connection = await database.connect();
  await connection.run(load).catch((error) => console.log(error.message));
  const result = await connection.runAndReadAll("SELECT count(*) FROM duckdb_functions() WHERE function_name LIKE 'flex%'");
  console.log(`${result.getRows()[0][0]} functions were registered`);
}

main(process.argv[2]);

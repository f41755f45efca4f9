// Command dist builds the loadable extension or the release archive, and prints
// its path. Run it in a checkout:
//
//	go run ./cmd/dist extension
//	go run ./cmd/dist archive
package main

import (
	"context"
	"fmt"
	"os"

	"github.com/urfave/cli/v2"

	"github.com/hxsql/hxsql/internal/dist"
)

func main() {
	app := cli.App{
		Name:  "dist",
		Usage: "build what hxsql ships",
		Commands: []*cli.Command{
			command("extension", "build hxsql.duckdb_extension", dist.Extension),
			command("archive", "build the release archive and its checksum", dist.Archive),
		},
	}
	if err := app.Run(os.Args); err != nil {
		fmt.Fprintln(os.Stderr, "dist:", err)
		os.Exit(1)
	}
}

func command(name, usage string, build func(ctx context.Context, dir string) (string, error)) *cli.Command {
	return &cli.Command{
		Name:  name,
		Usage: usage,
		Flags: []cli.Flag{&cli.StringFlag{Name: "o", Value: "dist", Usage: "write into `FOLDER`"}},
		Action: func(c *cli.Context) error {
			path, err := build(c.Context, c.String("o"))
			if err == nil {
				fmt.Println(path)
			}
			return err
		},
	}
}

package main

import (
	"database/sql"
	"fmt"
	"net/url"
	"os"

	"github.com/urfave/cli/v2"

	"github.com/hxsql/hxsql/internal/atomicfile"
	"github.com/hxsql/hxsql/internal/budget"
	"github.com/hxsql/hxsql/internal/study"
	"github.com/hxsql/hxsql/internal/ticks"
	"github.com/hxsql/hxsql/udf"
)

// withStudy opens the study of a command's files in a scratch database, and calls work.
func withStudy(c *cli.Context, output string, work func(*sql.DB, *study.Study) error) error {
	spec, err := studySpec(c)
	if err != nil {
		return err
	}
	if c.NArg() == 0 {
		return usageError(c, "name a file, or - for standard input")
	}
	scratch, err := os.MkdirTemp("", "hxsql-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	if spec.Read.Files, err = inputs(c, output, scratch); err != nil {
		return err
	}
	db, err := udf.Open("?memory_limit=" + budget.DuckDBLimit() + "&temp_directory=" + url.QueryEscape(scratch))
	if err != nil {
		return err
	}
	defer db.Close()
	s, err := study.Open(c.Context, db, spec)
	if err != nil {
		return err
	}
	printNotes(c, s)
	return work(db, s)
}

// inputs returns the files that the operands name, if the output is none of them.
func inputs(c *cli.Context, output, scratch string) ([]string, error) {
	var files, guarded []string
	for _, operand := range c.Args().Slice() {
		if operand == "-" {
			files, guarded = append(files, operand), append(guarded, os.Stdin.Name())
			continue
		}
		matches, err := ticks.Expand([]string{operand})
		if err != nil {
			return nil, err
		}
		files, guarded = append(files, matches...), append(guarded, matches...)
	}
	if err := atomicfile.SpareInputs(output, guarded...); err != nil {
		return nil, err
	}
	return ticks.Spool(files, c.App.Reader, scratch)
}

// printNotes prints those of the study's notes that are new.
func printNotes(c *cli.Context, s *study.Study) {
	for _, note := range s.NewNotes() {
		fmt.Fprintln(c.App.ErrWriter, "hxsql:", note)
	}
}

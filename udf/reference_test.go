package udf_test

import (
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"text/template"

	"github.com/hxsql/hxsql/internal/catalog"
	"github.com/hxsql/hxsql/internal/hxtest"
	"github.com/hxsql/hxsql/internal/render"
	"github.com/hxsql/hxsql/internal/sqltext"
	"github.com/hxsql/hxsql/udf"
)

//go:generate go test -run TestReferenceIsCurrent -update

var update = flag.Bool("update", false, "write docs/reference.md")

func TestReferenceIsCurrent(t *testing.T) {
	defer udf.SetMemoryBudget(0) // an example sets it
	path := filepath.Join(hxtest.Root(t), "docs", "reference.md")
	isHX := func(e catalog.Entry) bool { return strings.HasPrefix(e.Name, "hx_") }
	options := distinctOptions(slices.DeleteFunc(catalog.Entries(), isHX))
	hxOptions := slices.DeleteFunc(distinctOptions(slices.DeleteFunc(catalog.Entries(), func(e catalog.Entry) bool { return !isHX(e) })),
		func(o *catalog.Option) bool { return slices.Contains(options, o) })
	page, err := template.New("reference.tmpl").Funcs(template.FuncMap{
		"join":   strings.Join,
		"output": func(example string) string { return runExample(t, example) },
		// differs reports whether a function has its own default for an option.
		"differs": func(o *catalog.Option) bool {
			return !slices.Contains(hxOptions, o) && !slices.ContainsFunc(options, func(usual *catalog.Option) bool { return usual.Name == o.Name && usual.Default == o.Default })
		},
	}).ParseFiles("testdata/reference.tmpl")
	hxtest.Must(t, err)

	t.Chdir(t.TempDir()) // for the examples that write a file
	var want strings.Builder
	hxtest.Must(t, page.Execute(&want, struct {
		Entries            []catalog.Entry
		Options, HXOptions []*catalog.Option
	}{catalog.Entries(), options, hxOptions}))
	if *update {
		hxtest.Must(t, os.WriteFile(path, []byte(want.String()), 0o644))
	}
	got, err := os.ReadFile(path)
	hxtest.Must(t, err)
	if string(got) != want.String() {
		t.Error("docs/reference.md is out of date; run go generate ./udf")
	}
}

// distinctOptions returns each option as most of the functions have it.
func distinctOptions(entries []catalog.Entry) (options []*catalog.Option) {
	uses := map[*catalog.Option]int{}
	for _, e := range entries {
		for _, o := range e.Options {
			uses[o]++
			i := slices.IndexFunc(options, func(other *catalog.Option) bool { return other.Name == o.Name })
			if i < 0 {
				options = append(options, o)
			} else if uses[o] > uses[options[i]] {
				options[i] = o
			}
		}
	}
	return options
}

// runExample returns the rows of the last statement, as a table in Markdown.
func runExample(t *testing.T, example string) string {
	conn, err := open(t, "").Conn(t.Context())
	hxtest.Must(t, err)
	defer conn.Close()
	var out strings.Builder
	for statement, err := range sqltext.Split(strings.NewReader(example)) {
		hxtest.Must(t, err)
		out.Reset()
		if err := render.Query(t.Context(), conn, &out, render.Options{Mode: render.Markdown}, statement.Text); err != nil {
			t.Errorf("%s\n%v", statement.Text, err)
		}
	}
	return strings.TrimSpace(out.String())
}

package report

import (
	"cmp"
	"fmt"
	"html/template"
	"slices"
	"strings"

	"github.com/hxsql/hxsql/internal/study"
)

// A table has a row for each group. It sorts without a script: each row carries
// its rank in each column as a CSS variable, and a heading's radio buttons say
// which of those is the row's order.
type table struct {
	Columns []column
	Rows    []row
}

type column struct {
	Topic, Name string
	Class       string // narrow screens drop a minor column, as each group's section has it too
}

type row struct {
	*section
	Numbers []cell
	Ranks   template.CSS
}

type cell struct{ Text, Class string }

func newTable(spec study.Spec, sections []*section) table {
	t := table{Columns: []column{{"", cmp.Or(strings.Join(spec.By, " · "), "group"), "text"}, {"", "verdict", "text"}, {"", "warnings", "text lesser"}}}
	for _, sec := range sections {
		t.Rows = append(t.Rows, row{section: sec})
	}
	rank(t.Rows, 0, func(r row) (int, bool) { return r.ID, true })
	rank(t.Rows, 1, func(r row) (string, bool) {
		return fmt.Sprint(slices.Index(trusts, r.Verdict.Trust), r.Verdict.Headline()), true
	})
	rank(t.Rows, 2, func(r row) (string, bool) { return r.WarningCodes(), r.WarningCodes() != "" })

	ratio := func(v *float64) string { return fixed(3, v) }
	t.add(column{"verdict's", "branching", ""}, ratio, func(sec *section) *float64 { return sec.Verdict.Best.Branching })
	t.add(column{"", "events", "lesser"}, func(v *float64) string { return fixed(0, v) }, func(sec *section) *float64 { return new(float64(sec.Fit.N)) })
	t.addAll("branching", ratio, branchings)
	t.addAll("KS", ratio, distances)
	if spec.Price != "" {
		t.addAll("volatility", func(v *float64) string { return number(3, v) }, volatilities)
	}
	return t
}

func (t *table) addAll(topic string, format func(*float64) string, measures []measure) {
	for i, m := range measures {
		c := column{topic, m.name, "minor " + m.class}
		if i == 0 {
			c.Class += " first"
		}
		t.add(c, format, m.of)
	}
}

// add appends a column of numbers.
func (t *table) add(c column, format func(*float64) string, of func(*section) *float64) {
	for i := range t.Rows {
		r := &t.Rows[i]
		r.Numbers = append(r.Numbers, cell{format(of(r.section)), c.Class})
	}
	rank(t.Rows, len(t.Columns), func(r row) (float64, bool) {
		v := of(r.section)
		return *cmp.Or(v, new(0.0)), v != nil
	})
	t.Columns = append(t.Columns, c)
}

// rank gives each row that has a key in the column its place among them.
func rank[K cmp.Ordered](rows []row, column int, key func(row) (K, bool)) {
	var sorted []K
	for _, r := range rows {
		if k, ok := key(r); ok {
			sorted = append(sorted, k)
		}
	}
	slices.Sort(sorted)
	for i, r := range rows {
		if k, ok := key(r); ok {
			place, _ := slices.BinarySearch(sorted, k)
			rows[i].Ranks += template.CSS(fmt.Sprintf("--r%d:%d;", column, place))
		}
	}
}

// WarningCodes lists those of the row's warnings.
func (r row) WarningCodes() string {
	var codes []string
	for _, w := range r.Warnings() {
		codes = append(codes, w.Code)
	}
	return strings.Join(codes, ", ")
}

// Style returns the rules that lay out and sort the table. Rows without a rank come last either way.
func (t table) Style() template.CSS {
	var css strings.Builder
	fmt.Fprintf(&css, "table { --columns: %d; }\n", len(t.Columns))
	for i := range t.Columns {
		fmt.Fprintf(&css, "table:has(#up-%[1]d:checked) tbody tr { order: var(--r%[1]d, %[2]d); }\n", i, len(t.Rows))
		fmt.Fprintf(&css, "table:has(#down-%[1]d:checked) tbody tr { order: calc(%[2]d - var(--r%[1]d, -1)); }\n", i, len(t.Rows))
	}
	return template.CSS(css.String())
}

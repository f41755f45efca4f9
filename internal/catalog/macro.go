package catalog

import "strings"

// fromForm describes the table macro in package sql that bears the name of an
// aggregate, and gives the aggregate's list as rows.
func fromForm(aggregate Entry, example string) Entry {
	return Entry{
		Name:      aggregate.Name,
		Kind:      Macro,
		Arguments: "source, " + aggregate.Arguments + " [, per := column]",
		Returns:   strings.Replace(aggregate.Returns, "a list", "rows", 1),
		Description: "The aggregate's list as rows, from a table, a view, a CTE or a file. " +
			"`per` groups by a column, or by several as in `per := COLUMNS('sym|day')`, and puts them first.",
		Options: aggregate.Options,
		Example: example,
	}
}

package textfile

import "fmt"

// The limits keep the reader's memory small whatever a file holds.
const (
	maxRecord  = 16 << 20 // bytes of a line or a JSON message
	maxColumns = 1 << 14  // as many as a spreadsheet has
	maxCells   = 1 << 23  // in all the rows of one JSON message
	maxDepth   = 100      // of JSON's objects and lists
)

var errDeep = fmt.Errorf("the JSON passes the limit of %d levels of nesting", maxDepth)

var errManyCells = fmt.Errorf("the message passes the limit of %d cells in its rows", maxCells)

func (f *File) errLongRecord(line int) error {
	return fmt.Errorf("%s, line %d: the row passes the limit of %d MB for a line's length; look there for a missing line end, or a quote or brace that is not closed",
		f.Name, line, maxRecord>>20)
}

func (f *File) errWide() error {
	return fmt.Errorf("%s passes the limit of %d columns: it should have one row an event", f.Name, maxColumns)
}

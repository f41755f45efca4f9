package catalog

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/hxsql/hxsql/internal/duck"
)

// A call is the arguments of an aggregate: ts, perhaps type or price, and opts.
type call struct {
	name   string
	second role // typeRole or priceRole, if there is such an argument
	grammar
}

// A collector buffers one chunk of rows.
type collector struct {
	*call
	chunk *duck.Chunk
	in    columns
	opts  *duck.Vector // without its columns; nil if there is no such argument

	key     []byte
	changed []bool
	scratch [roles]scratch
	groups  []*duck.Group
	rows    []int64
}

var collectors = sync.Pool{New: func() any { return new(collector) }}

// update implements [duck.Aggregate].Update.
func (f *call) update(chunk *duck.Chunk) error {
	c := collectors.Get().(*collector)
	defer collectors.Put(c)
	c.prepare(f, chunk)

	// Options are nearly always a constant, and then the chunk is one run.
	types := len(c.key)
	for from, n := 0, len(chunk.Groups); from < n; {
		to := n
		if next := slices.Index(c.changed[from+1:], true); next >= 0 {
			to = from + 1 + next
		}
		if c.opts != nil {
			c.key = c.opts.AppendKey(c.key[:types], from)
		}
		if err := c.collectRun(from, to); err != nil {
			duck.Fail(chunk.Groups[from:to], err)
		}
		from = to
	}
	return nil
}

// prepare sorts the arguments into their roles, starts the key of the layout
// with their types, and finds the rows where the options change.
func (c *collector) prepare(f *call, chunk *duck.Chunk) {
	c.call, c.chunk, c.in, c.opts = f, chunk, columns{}, nil
	c.key = append(c.key[:0], f.name...)
	for _, arg := range chunk.Args {
		c.key = append(append(c.key, 0), arg.Type.String()...)
	}

	args := chunk.Args
	c.in[tsRole], args = args[0], args[1:]
	if isWide(c.in[tsRole].Type) {
		c.in[tsHighRole] = c.in[tsRole]
	}
	if f.second != tsRole {
		c.in[f.second], args = args[0], args[1:]
	}

	n := len(chunk.Groups)
	c.changed = resize(c.changed, n)
	clear(c.changed)
	if len(args) > 0 {
		c.opts = args[0]
		c.cut(typeRole, typeOption)
		c.cut(markRole, markOption)
		c.cut(seqRole, seqOption)
		c.cut(sessionRole, sessionOption)
		c.opts.MarkChanges(c.changed)
	}
	for r, v := range c.in {
		if s := &c.scratch[r]; v != nil {
			s.words, s.floats = resize(s.words, n), resize(s.floats, n)
		}
	}
}

// cut moves a column out of the options. A literal NULL leaves it absent.
func (c *collector) cut(r role, o *Option) {
	if !c.takes(o) {
		return
	}
	if c.in[r], c.opts = c.opts.Cut(o.Name); c.in[r] != nil && c.in[r].Type.ID == duck.SQLNull {
		c.in[r] = nil
	}
}

func resize[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

// collectRun buffers rows that have the options of the current key.
func (c *collector) collectRun(from, to int) error {
	setup := c.chunk.Groups[from].Setup()
	if !setup.Is(c.key) {
		var err error
		if setup, err = duck.Intern(c.key, func() (duck.Layout, error) { return c.layout(from) }); err != nil {
			return err
		}
		defer setup.Release()
	}
	c.chunk.Adopt(from, to, setup)
	l := layoutOf(setup)
	if l.null {
		return nil
	}
	var words [roles][]int64
	for _, r := range l.words {
		if l.encoders[r] == nil {
			return nil
		}
		var err error
		if words[r], err = l.encoders[r](c.in[r], from, to, &c.scratch[r]); err != nil {
			return fmt.Errorf("%s: %w", roleNames[r], err)
		}
	}
	if len(l.words) == 1 && !c.in[tsRole].MayHaveNulls(from, to) {
		duck.Append(c.chunk.Groups[from:to], words[tsRole])
		return nil
	}
	if err := c.interleave(l, &words, from, to); err != nil {
		return err
	}
	duck.Append(c.groups, c.rows)
	return nil
}

func (c *collector) layout(row int) (*layout, error) {
	var opts duck.Value = duck.Record{}
	if c.opts != nil {
		opts = c.opts.Value(row)
	}
	s, err := c.parse(opts)
	if err != nil {
		return nil, err
	}
	return newLayout(s, &c.in)
}

func layoutOf(setup *duck.Setup) *layout {
	return setup.Value.(*layout)
}

// interleave turns columns of words into rows, without those that are skipped.
func (c *collector) interleave(l *layout, words *[roles][]int64, from, to int) error {
	c.groups, c.rows = c.groups[:0], c.rows[:0]
	ts, second := c.in[tsRole], cmp.Or(c.in[typeRole], c.in[c.second])
	for row := from; row < to; row++ {
		if ts.Null(row) || second.Null(row) {
			if l.keepsEmpty() {
				c.addEmpty(l, row, words[sessionRole][row-from])
			}
			continue
		}
		c.groups = append(c.groups, c.chunk.Groups[row])
		for _, r := range l.words {
			word := words[r][row-from]
			if r >= markRole && c.in[r].Null(row) {
				switch r {
				case markRole:
					return errors.New("mark is NULL in some rows; filter them out, or use coalesce")
				case seqRole:
					return errors.New("seq is NULL in some rows, whose order is then unknown; filter them out, or use coalesce")
				}
				word = nullWord
			}
			c.rows = append(c.rows, word)
		}
	}
	return nil
}

// addEmpty buffers a row that has a session and no event.
func (c *collector) addEmpty(l *layout, row int, session int64) {
	if c.in[sessionRole].Null(row) {
		return
	}
	c.groups = append(c.groups, c.chunk.Groups[row])
	for _, r := range l.words {
		if r == sessionRole {
			c.rows = append(c.rows, session)
		} else {
			c.rows = append(c.rows, nullWord)
		}
	}
}

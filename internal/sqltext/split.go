package sqltext

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"iter"
	"strings"
)

// Statement is a SQL statement without its semicolon, or a dot command.
type Statement struct {
	Text string
	Line int // where it begins, counting from 1
	// Unfinished marks a last statement that the input ended in the middle of.
	Unfinished bool
}

// IsCommand reports whether the statement is a dot command.
func (s Statement) IsCommand() bool { return strings.HasPrefix(s.Text, ".") }

// Split yields the statements of a script, each as soon as its last line is read.
//
// A statement ends at a semicolon outside quotes and comments. Between
// statements, "." starts a dot command and "#" a comment, both of which run to
// the end of the line. Empty statements and the comments around them are dropped.
func Split(script io.Reader) iter.Seq2[Statement, error] {
	return func(yield func(Statement, error) bool) {
		s := splitter{lines: bufio.NewReader(script), line: 1}
		for {
			statement, err := s.next()
			if errors.Is(err, io.EOF) || !yield(statement, err) || err != nil {
				return
			}
		}
	}
}

// Complete reports whether text ends outside any statement, quote or comment.
func Complete(text string) bool {
	for statement, err := range Split(strings.NewReader(text)) {
		if err == nil && statement.Unfinished { // more text would not mend an error
			return false
		}
	}
	return true
}

// A splitter reads whole lines, so only a quote or a block comment can be cut
// short by the end of what it has read.
type splitter struct {
	lines   *bufio.Reader
	buffer  strings.Builder
	start   int // the statement in hand is buffer[start:scanned]
	scanned int
	line    int // the line of buffer[start]
}

func (s *splitter) next() (Statement, error) {
	for {
		if statement, ok := s.scan(); ok {
			return statement, nil
		}
		err := s.read()
		if errors.Is(err, io.EOF) && s.start < s.buffer.Len() {
			s.scanned = s.buffer.Len()
			statement := s.take()
			statement.Unfinished = true
			return statement, nil
		}
		if err != nil {
			return Statement{}, err
		}
	}
}

// scan looks for the end of a statement in what has been read.
func (s *splitter) scan() (Statement, bool) {
	text := s.buffer.String()
	for s.scanned < len(text) {
		token, between := tokenAt(text, s.scanned), s.scanned == s.start
		if token.Open {
			break
		}
		s.scanned = token.End()
		switch {
		case between && token.Is(".", "#"):
			s.scanned += span(text[s.scanned:], func(r rune) bool { return r != '\n' })
			if statement := s.take(); statement.IsCommand() {
				return statement, true
			}
		case between && (token.Blank() || token.Is(";")):
			s.take()
		case token.Is(";"):
			s.scanned = token.Start
			return s.take(), true
		}
	}
	return Statement{}, false
}

// take hands over what has been scanned.
func (s *splitter) take() Statement {
	text := s.buffer.String()[s.start:s.scanned]
	statement := Statement{Text: strings.TrimSpace(text), Line: s.line}
	s.start, s.line = s.scanned, s.line+strings.Count(text, "\n")
	return statement
}

// read appends a line to the buffer, and drops what has been taken from it.
func (s *splitter) read() error {
	line, err := s.lines.ReadString('\n')
	if err != nil && (line == "" || !errors.Is(err, io.EOF)) {
		return err
	}
	rest := s.buffer.String()[s.start:]
	if strings.ContainsRune(line, 0) { // DuckDB would run only what precedes it
		return fmt.Errorf("line %d holds a NUL byte; save the script as UTF-8 text", s.line+strings.Count(rest, "\n"))
	}
	if s.line == 1 && s.buffer.Len() == 0 {
		line = strings.TrimPrefix(line, "\uFEFF")
	}
	if s.start > 0 {
		s.buffer.Reset()
		s.buffer.WriteString(rest)
		s.start, s.scanned = 0, s.scanned-s.start
	}
	s.buffer.WriteString(line)
	return nil
}

package catalog

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/hxsql/hxsql/internal/duck"
)

// A column's name in quotes is a constant string, which makes all rows one session
// or one type. An aggregate cannot tell it from a column that has one value in the
// group, so it goes by what the value looks like.

var (
	likeAName = regexp.MustCompile(`^[\pL_][\pL\d_. ]*$`)
	// usualColumns are names that hardly any session or type has.
	usualColumns = strings.Fields("d day date dt session sessions path week month hour sym symbol ticker instrument " +
		"side type types kind direction event_type trade_date trading_day session_id")
)

// A warnable is a result with a message.
type warnable interface {
	addWarning(code, text string)
}

func (f *fit) addWarning(code, text string)        { f.Message = withWarning(f.Message, code, text) }
func (d *diagnosis) addWarning(code, text string)  { d.fit.addWarning(code, text) }
func (f *forecast) addWarning(code, text string)   { f.fit.addWarning(code, text) }
func (v *volatility) addWarning(code, text string) { v.fit.addWarning(code, text) }

func (r *realized) addWarning(code, text string) { r.message = withWarning(r.message, code, text) }

func (f *hxFit) addWarning(code, text string) {
	f.Message, f.Warnings = withWarning(f.Message, code, text), append(f.Warnings, code)
}

func withWarning(message, code, text string) string {
	return strings.TrimPrefix(message+"; "+code+": "+text, "; ")
}

// checkQuotes warns of a session or type that may be a column's name in quotes. A
// result with no message cannot say so, and there a usual name is an error.
func (s *series) checkQuotes(result any) error {
	for _, r := range []role{typeRole, sessionRole} {
		value, ok := s.onlyText(r)
		if !ok || !likeAName.MatchString(value) {
			continue
		}
		text := fmt.Sprintf("%[1]s is the text '%[2]s' in every row, which makes one %[1]s of them all; if %[2]s is a column, drop the quotes", roleNames[r], value)
		if w, ok := result.(warnable); ok {
			w.addWarning("quotes", text)
		} else if slices.Contains(usualColumns, strings.ToLower(value)) {
			return errors.New(text)
		}
	}
	return nil
}

// onlyText returns the value of a column of labels, if that is one text in every row.
func (s *series) onlyText(r role) (string, bool) {
	labels, words := &s.types, s.columns[r]
	if r == sessionRole {
		labels = &s.sessions
	}
	declared := r == typeRole && s.listedTypes != nil // which has checked the value
	if len(words) < 2 || labels.class != duck.Textual || words[0] == nullWord || declared ||
		slices.ContainsFunc(words, func(w int64) bool { return w != words[0] }) {
		return "", false
	}
	return labels.text(words[0]), true
}

// ifQuoted is the advice for an argument of the wrong type, when that is text.
func ifQuoted(t *duck.Type) string {
	if t.ID != duck.Varchar {
		return ""
	}
	return "; if it is a column's name, drop the quotes"
}

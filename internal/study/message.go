package study

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/hxsql/hxsql/internal/digest"
	"github.com/hxsql/hxsql/internal/quote"
)

// message is the SQL of all that is said of a group: by its fit, and by its volatilities.
func (s *Study) message() string {
	if s.Spec.Price == "" {
		return "fit.message"
	}
	return "nullif(concat_ws('; ', " + chosenDt + ", fit.message, vol_warning), '')"
}

// warnings is the SQL of the codes in the message, or of NULL.
func (s *Study) warnings() string {
	return "nullif(array_to_string(regexp_extract_all(" + s.message() + ", '(?:^|; )([a-z]+): ', 1), ', '), '')"
}

const noVolatility = "there is no volatility, because the moves' branching ratio reaches 1, as when their rate drifts: keep only the trading hours, with --hours"

// volatilitySum is SQL that is NULL when any of the volatilities is.
func (s *Study) volatilitySum() string {
	if s.Spec.Paths == 0 {
		return "hawkes_vol"
	}
	return "hawkes_vol + flex_vol"
}

// notePrices tells, whatever the output, of the interval that was chosen and of faults in the prices.
func (s *Study) notePrices(ctx context.Context) error {
	if s.Spec.Price == "" {
		return nil
	}
	var shortest, longest *float64
	if err := s.db.QueryRowContext(ctx, "SELECT min(vol_dt), max(vol_dt) FROM fits").Scan(&shortest, &longest); err != nil {
		return plain(ctx, err)
	}
	switch {
	case shortest == nil:
	case *shortest == *longest:
		s.notef("--dt auto chose %g s", *shortest)
	default:
		s.notef("--dt auto chose intervals from %g s to %g s", *shortest, *longest)
	}
	return s.noteRemarks(ctx, "vol_warning", true)
}

// noteMessages notes what the fits have to say.
func (s *Study) noteMessages(ctx context.Context) error {
	messages := "fit.message"
	if s.Spec.Price != "" {
		messages += ", if(vol_status IN ('ok', fit.status), NULL, 'the fit behind the volatility has the status ' || vol_status)" +
			", if(vol_status = 'boundary' AND " + s.volatilitySum() + " IS NULL, " + quote.String(noVolatility) + ", NULL)"
		if s.Spec.Auto {
			messages += ", nullif(realized_message, vol_warning)"
		}
	}
	return s.noteRemarks(ctx, messages, true)
}

// noteRemarks notes each remark in a select list of messages once, with the first group that has it.
// Warnings of one code count as the same remark, although their figures differ, and are never left out.
// Other remarks are noted only withNotes.
func (s *Study) noteRemarks(ctx context.Context, messages string, withNotes bool) error {
	const most = 10
	rows, err := fetch[struct {
		Key     []string
		Message string
	}](ctx, s, fmt.Sprintf("SELECT %s AS key, message FROM fits, unnest([%s]) AS said(message) WHERE message <> '' ORDER BY id, message", s.labels(), messages))
	type first struct {
		group  string
		remark digest.Remark
	}
	var firsts []first
	groups := map[string]int{}
	kind := func(r digest.Remark) string { return cmp.Or(r.Code, r.Finding) }
	for _, row := range rows {
		for _, r := range digest.Remarks(row.Message) {
			if r.Code == "" && !withNotes {
				continue
			}
			if groups[kind(r)]++; groups[kind(r)] == 1 {
				firsts = append(firsts, first{cmp.Or(strings.Join(row.Key, " "), "the fit"), r})
			}
		}
	}
	notes := 0
	for _, f := range firsts {
		if f.remark.Code == "" {
			if notes++; notes > most {
				continue
			}
		}
		if others := groups[kind(f.remark)] - 1; others > 0 {
			f.group += fmt.Sprintf(" and %d more", others)
		}
		s.notef("%s: %s", f.group, f.remark)
	}
	if notes > most {
		s.notef("%d more messages are in the output of -csv, -json or -line", notes-most)
	}
	return err
}

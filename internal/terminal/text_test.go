package terminal

import (
	"slices"
	"testing"
)

func TestWrap(t *testing.T) {
	for _, c := range []struct {
		text            string
		width, maxLines int
		want            []string
	}{
		{"", 5, 0, []string{""}},
		{"one two three", 7, 0, []string{"one two", "three"}},
		{"abcdefgh", 3, 0, []string{"abc", "def", "gh"}},
		{"abcdefgh", 3, 2, []string{"abc", "de…"}},
		{"東京証券", 5, 0, []string{"東京", "証券"}},
		{"東京", 1, 0, []string{"東", "京"}},
		{"e\u0301e\u0301e\u0301", 2, 1, []string{"e\u0301…"}},
	} {
		if got := Wrap(c.text, c.width, c.maxLines); !slices.Equal(got, c.want) {
			t.Errorf("Wrap(%q, %d, %d) = %q, want %q", c.text, c.width, c.maxLines, got, c.want)
		}
	}
}

func TestPrintable(t *testing.T) {
	if got, want := Printable("a\n\x1b[2J\u009bé"), `a\n\x1b[2J\u009bé`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

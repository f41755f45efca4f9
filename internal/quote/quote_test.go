package quote

import "testing"

func TestQuoting(t *testing.T) {
	for _, c := range []struct{ got, want string }{
		{Ident(`a'b"c`), `"a'b""c"`},
		{String(`a'b"c\`), `'a''b"c\'`},
		{Strings([]string{"a", "it's"}), `['a', 'it''s']`},
		{Strings(nil), `[]`},
	} {
		if c.got != c.want {
			t.Errorf("got %s, want %s", c.got, c.want)
		}
	}
}

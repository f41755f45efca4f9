package dist

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"runtime"
	"strings"
	"time"

	"github.com/hxsql/hxsql/internal/catalog"
)

const commandPackage = module + "/cmd/hxsql"

// A member is a file of the archive.
type member struct {
	name       string
	content    []byte
	executable bool
}

// Archive builds the release archive in the folder dir, with its checksum
// beside it, and returns its path.
func Archive(ctx context.Context, dir string) (string, error) {
	members, err := gather(ctx)
	if err != nil {
		return "", err
	}
	folder := fmt.Sprintf("hxsql-%s-%s-%s", strings.TrimPrefix(catalog.Version, "v"), runtime.GOOS, runtime.GOARCH)
	archive := member{name: folder + ".tar.gz"}
	if archive.content, err = pack(folder, append(members, member{name: "SHA256SUMS", content: checksums(members...)})); err != nil {
		return "", err
	}
	if _, err := save(dir, archive.name+".sha256", checksums(archive)); err != nil {
		return "", err
	}
	return save(dir, archive.name, archive.content)
}

func gather(ctx context.Context) ([]member, error) {
	command, err := build(ctx, commandPackage)
	if err != nil {
		return nil, err
	}
	extension, err := buildExtension(ctx)
	if err != nil {
		return nil, err
	}
	licences, err := thirdPartyLicences(ctx)
	if err != nil {
		return nil, err
	}
	root, err := goCommand(ctx, "list", "-m", "-f", "{{.Dir}}", module)
	if err != nil {
		return nil, err
	}
	members, err := manual(os.DirFS(root))
	return append(members,
		member{name: "hxsql", content: command, executable: true},
		member{name: extensionName, content: extension},
		member{name: "THIRD_PARTY_LICENSES", content: licences},
	), err
}

// manual is the licence, the README and what that links to.
func manual(checkout fs.FS) ([]member, error) {
	var members []member
	add := func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || name == "docs/doc.go" || strings.HasSuffix(name, "_test.go") {
			return err
		}
		content, err := fs.ReadFile(checkout, name)
		members = append(members, member{name, content, path.Ext(name) == ".sh"})
		return err
	}
	for _, top := range []string{"LICENSE", "README.md", "docs", "examples"} {
		if err := fs.WalkDir(checkout, top, add); err != nil {
			return nil, err
		}
	}
	return members, nil
}

// checksums is a list that sha256sum --check reads.
func checksums(members ...member) []byte {
	var list []byte
	for _, m := range members {
		list = fmt.Appendf(list, "%x  %s\n", sha256.Sum256(m.content), m.name)
	}
	return list
}

func pack(folder string, members []member) ([]byte, error) {
	var packed bytes.Buffer
	zipper := gzip.NewWriter(&packed)
	archive := tar.NewWriter(zipper)
	now := time.Now().Truncate(time.Second)
	for _, m := range members {
		header := tar.Header{Name: path.Join(folder, m.name), Size: int64(len(m.content)), Mode: 0o644, ModTime: now}
		if m.executable {
			header.Mode = 0o755
		}
		if err := archive.WriteHeader(&header); err != nil {
			return nil, err
		}
		if _, err := archive.Write(m.content); err != nil {
			return nil, err
		}
	}
	err := errors.Join(archive.Close(), zipper.Close())
	return packed.Bytes(), err
}

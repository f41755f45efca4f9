# From the top of the checkout: docker build -t hxsql -f examples/kubernetes/Dockerfile .
FROM golang:1.26-bookworm AS build
WORKDIR /src
COPY . .
RUN go build -trimpath -o /hxsql ./cmd/hxsql

FROM debian:bookworm-slim
COPY --from=build /hxsql /usr/local/bin/hxsql
ENTRYPOINT ["hxsql"]

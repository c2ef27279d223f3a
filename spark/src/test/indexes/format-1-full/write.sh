#!/usr/bin/env bash
# Writes this folder's sharded index, and release 1's dump of its shards. Usage: write.sh LAUNCHER
# LAUNCHER is the `cairn` script in a checkout of commit 81edb75, which is release 1.
set -euo pipefail
cairn=$(realpath "$1")
here=$(cd "$(dirname "$0")" && pwd)
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
cd "$work"
export JAVA_OPTS=-Dspark.cairn.retention=0s

prefixes='@prefix : <http://e/> . @prefix geo: <http://e/geo#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .'
cat > axioms.ttl <<END
$prefixes
:Town rdfs:subClassOf :Place . :in a owl:ObjectProperty, owl:TransitiveProperty .
END
echo "$prefixes :Europe :in :Earth ." > prefixes.ttl

# The statements of the single index have hubs, graphs, blank nodes and triple terms.
"$cairn" cluster load index "$here/../../../../../engine/src/test/indexes/format-1-full/dump.nq" prefixes.ttl \
  --ontology axioms.ttl --block-size 4 --shards 3 --master 'local[2]'

echo "$prefixes :town5 a :Town . :France :code 'zip9' . :graph1 { :France :has :town1 }" > old.trig
{
  echo "$prefixes :graph3 { :town5 :near [ rdfs:label 'a ruin' ] }"
  for i in $(seq 0 39); do echo ":town$i :near :town$((i * 11 % 80)) ."; done
} > new.trig
"$cairn" cluster update index --remove old.trig --add new.trig --master 'local[2]'

for shard in index/shards/2-*; do "$cairn" dump "$shard"; done | LC_ALL=C sort > "$here/dump.nq"
rm -rf "$here/index"
cp -r index "$here/index"

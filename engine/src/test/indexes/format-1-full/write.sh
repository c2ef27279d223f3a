#!/usr/bin/env bash
# Writes this folder's index, and what release 1 says of it. Usage: write.sh LAUNCHER
# LAUNCHER is the `cairn` script in a checkout of commit 81edb75, which is release 1.
set -euo pipefail
cairn=$(realpath "$1")
here=$(cd "$(dirname "$0")" && pwd)
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
cd "$work"

prefixes='@prefix : <http://e/> . @prefix geo: <http://e/geo#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .'
cat > axioms.ttl <<END
$prefixes
:Town rdfs:subClassOf :Place . :Place rdfs:label "a spot" .
:in a owl:ObjectProperty, owl:TransitiveProperty . :near a owl:ObjectProperty, owl:SymmetricProperty .
END

# With blocks of 4, France is a hub as a subject and as an object, and its literals lie in pages.
{
  echo "$prefixes"
  for i in $(seq 0 79); do
    echo ":town$i a :Town ; :in :France ; rdfs:label \"Old mills $i\"@en ."
    [ $((i % 2)) = 0 ] && echo ":town$i :near :town$((i * 7 % 80)) ."
    echo ":graph$((i % 3)) { :France :has :town$i . :town$i geo:height \"0$i\"^^xsd:int }"
  done
  for i in $(seq 0 199); do echo ":France :code \"zip$i\" ."; done
  for type in integer decimal double float boolean date dateTime gYear gYearMonth int long \
    nonNegativeInteger positiveInteger anyURI duration; do
    echo ":values :typed \"01\"^^xsd:$type ."
  done
  echo ":town39 :motto \"$(printf 'onward %.0s' $(seq 700))\" ."
  echo "<http://e/$(printf 'long%.0s' $(seq 1200))> :in :France ."
  cat <<'END'
:France :in :Europe ; :has :town0 ; rdfs:label "France"@en, "France"@fr, "فرنسا"@ar--rtl, "", "a\n\"b\" 🗿" .
_:witness :says <<( :town1 :near <<( _:witness :saw "01"^^geo:unit )>> )>> ; :knows [ :age 7 ] .
_:graph { _:witness :in :France ; rdfs:label "unnamed" }
END
} > towns.trig
"$cairn" load index towns.trig --ontology axioms.ttl --block-size 4

# Newcomers between old members split blocks. Removals leave free offsets, and unused numbers.
"$cairn" update index --sparql "INSERT DATA { $(for i in $(seq 1 2 79); do echo ":town$i :near :town$((i * 3 % 80)) ."; done) }"
"$cairn" update index --sparql 'DELETE WHERE { :town12 ?p ?o } ; DELETE WHERE { ?s ?p :town12 } ;
  DELETE WHERE { GRAPH ?g { :town12 ?p ?o } } ; DELETE WHERE { GRAPH ?g { ?s ?p :town12 } } ;
  DELETE DATA { :France :code "zip7" . :town4 :near :town28 } ;
  INSERT DATA { GRAPH :graph1 { :France :code "zip8" . :town2 :near :town14 } }'

mkdir -p releases/2024.01.01 live/2024/01/01/00
printf '<urn:s:%s> <urn:p> "%s" .\n' kept kept dropped dropped > releases/2024.01.01/a.nt
"$cairn" sync index --releases releases --once --settle 0s
echo '<urn:s:live> <urn:p> "live" .' | gzip > live/2024/01/01/00/000000.added.nt.gz
printf 2024-01-01-00-000000 > live/lastPublishedFile.txt
"$cairn" sync index --live live --from 2024-01-01-00-000000 --once --settle 0s

mkdir index/notes
echo 'Attached by a program.' > index/notes/origin.txt
cat > Annotate.java <<'END'
class Annotate {
  public static void main(String[] args) {
    try (var cairn = io.cairn.Cairn.open(java.nio.file.Path.of("index"));
        var transaction = cairn.begin()) {
      transaction.setMetadata("owner", "the town hall");
      transaction.setMetadata("file:origin", "notes/origin.txt");
      transaction.commit();
    }
  }
}
END
tar -xzf "$(dirname "$cairn")"/app/target/cairn-*.tar.gz
java -cp "$(echo cairn-*/lib)/*" Annotate.java

"$cairn" check index
"$cairn" dump index | LC_ALL=C sort > "$here/dump.nq"
"$cairn" stats index --format json > "$here/stats.json"
rm -rf "$here/index"
cp -r index "$here/index"

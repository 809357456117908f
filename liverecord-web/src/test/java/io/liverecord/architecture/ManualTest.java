package io.liverecord.architecture;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Blocks that follow a comment are run by .ci/adopt, and TypeScript ones are compiled by the client's tests. */
class ManualTest {
    private static final Pattern BLOCK = Pattern.compile("(?s)(?<!-->\\n)```(?:java|jsp|js|sql)\\n(.*?)```");
    private static final List<String> MODULES =
            List.of("liverecord-cdi", "liverecord-ejb", "liverecord-web", "sample-war", "fault-tests");

    @Test
    void everySnippetIsAnExcerptOfCodeThatTheBuildRuns() throws IOException {
        List<List<String>> sources = new ArrayList<>();
        for (String module : MODULES) {
            textsIn(Path.of("..", module, "src"), "java|jsp|mjs|sql").forEach(text -> sources.add(lines(text)));
        }
        List<String> snippets = textsIn(Path.of("../docs"), "md").stream()
                .flatMap(page -> BLOCK.matcher(page).results().map(block -> block.group(1)))
                .toList();

        assertThat(snippets).hasSizeGreaterThan(10);
        assertThat(snippets)
                .filteredOn(snippet -> sources.stream().noneMatch(source -> hasInOrder(source, lines(snippet))))
                .isEmpty();
    }

    private static boolean hasInOrder(List<String> source, List<String> excerpt) {
        Iterator<String> rest = source.iterator();
        for (String wanted : excerpt) {
            do {
                if (!rest.hasNext()) {
                    return false;
                }
            } while (!rest.next().startsWith(wanted));
        }
        return true;
    }

    /** A snippet may add comments, and cut a line short with an ellipsis. */
    private static List<String> lines(String text) {
        return text.lines()
                .map(line -> line.replaceAll("(^|\\s)// .*|\\.\\.\\. }$", "").strip())
                .filter(line -> !line.isEmpty())
                .toList();
    }

    private static List<String> textsIn(Path folder, String extensions) throws IOException {
        List<String> texts = new ArrayList<>();
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.filter(each -> each.toString().matches(".*\\.(" + extensions + ")"))
                    .toList()) {
                texts.add(Files.readString(file));
            }
        }
        return texts;
    }
}

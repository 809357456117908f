package io.liverecord.internal.config;

import java.net.URI;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** How a setting's text is read. A reader throws any runtime exception for text that it cannot use. */
record Format(String expected, Function<String, Object> reader) {
    private static final Pattern AMOUNT = Pattern.compile("(\\d+)\\s*([a-z]*)");
    private static final Map<String, Long> MILLIS = units(Map.of(
            "ms millis milliseconds", 1L,
            "s sec second seconds", 1_000L,
            "m min minute minutes", 60_000L,
            "h hour hours", 3_600_000L,
            "d day days", 86_400_000L));
    private static final Map<String, Long> BYTES =
            units(Map.of(" b", 1L, "k kb kib", 1L << 10, "m mb mib", 1L << 20, "g gb gib", 1L << 30));
    // Far above any use, and low enough that no arithmetic on a setting overflows.
    private static final int LARGEST_COUNT = 1_000_000_000;
    private static final Duration LONGEST = Duration.ofDays(36_500);

    static final Format TEXT = new Format("any text", text -> text);
    static final Format LIST = new Format("names separated by commas", Format::list);
    static final Format PATH =
            new Format("a path such as live-record, of letters, digits, '-', '_' and '/'", Format::path);
    static final Format COUNT = new Format("a whole number above 0 and up to " + LARGEST_COUNT, Format::count);
    static final Format SIZE = new Format(
            "a size above 0 and below 2GB, such as 512KB or 8MB", text -> Math.toIntExact(amount(text, BYTES)));
    static final Format DURATION = new Format(
            "a duration above 0 and up to 100 years, with its unit, such as 500ms, 30s, 15m, 24h, 7d or PT24H",
            Format::duration);
    static final Format FLAG = new Format(
            "true or false", text -> oneOf(text, List.of("true", "false")).equals("true"));
    static final Format ORIGINS = new Format(
            "origins separated by commas, such as https://shop.example, with no path and no wildcard",
            text -> list(text).stream().map(Format::origin).toList());

    static Format choice(String... choices) {
        return new Format(String.join(" or ", choices), text -> oneOf(text, List.of(choices)));
    }

    private static String oneOf(String text, List<String> choices) {
        String choice = text.toLowerCase(Locale.ROOT);
        require(choices.contains(choice));
        return choice;
    }

    private static List<String> list(String text) {
        return Arrays.stream(text.split(","))
                .map(String::strip)
                .filter(item -> !item.isEmpty())
                .toList();
    }

    private static String path(String text) {
        String path = text.replaceAll("^/|/$", "");
        require(path.matches("[\\w-]+(/[\\w-]+)*"));
        return path;
    }

    /** As a browser writes it: lower case, and without the scheme's own port. */
    private static String origin(String text) {
        URI uri = URI.create(text.toLowerCase(Locale.ROOT).replaceAll("/$", ""));
        require(uri.getScheme() != null
                && uri.getHost() != null
                && uri.getRawUserInfo() == null
                && uri.toString().equals(uri.getScheme() + "://" + uri.getRawAuthority()));
        return uri.toString().replaceAll("^(http://.*):80$|^(https://.*):443$", "$1$2");
    }

    private static int count(String text) {
        long count = amount(text, Map.of("", 1L));
        require(count <= LARGEST_COUNT);
        return (int) count;
    }

    private static Duration duration(String text) {
        Duration duration =
                text.regionMatches(true, 0, "P", 0, 1) ? Duration.parse(text) : Duration.ofMillis(amount(text, MILLIS));
        require(duration.toMillis() > 0 && duration.compareTo(LONGEST) <= 0);
        return duration;
    }

    private static Map<String, Long> units(Map<String, Long> bySpellings) {
        Map<String, Long> units = new HashMap<>();
        bySpellings.forEach(
                (spellings, size) -> List.of(spellings.split(" ", -1)).forEach(unit -> units.put(unit, size)));
        return units;
    }

    private static long amount(String text, Map<String, Long> units) {
        Matcher parts = AMOUNT.matcher(text.toLowerCase(Locale.ROOT));
        require(parts.matches());
        long amount = Math.multiplyExact(Long.parseLong(parts.group(1)), units.getOrDefault(parts.group(2), 0L));
        require(amount > 0);
        return amount;
    }

    private static void require(boolean condition) {
        if (!condition) {
            throw new IllegalArgumentException();
        }
    }
}

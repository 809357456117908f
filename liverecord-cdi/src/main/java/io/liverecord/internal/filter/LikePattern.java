package io.liverecord.internal.filter;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A SQL {@code LIKE} pattern. It matches without backtracking: each piece takes the first place where it fits. */
public final class LikePattern {
    /** Not the backslash, which providers and databases each treat in their own way. */
    public static final char SQL_ESCAPE = '!';

    /** Stands for the underscore. No constant holds a NUL. */
    private static final char ANY_ONE = '\0';

    /** What lies between the percent signs. Only the first and the last can be empty. */
    private final List<String> pieces;

    private final List<String> foldedPieces;
    private final boolean singleWildcard;
    private final boolean foldedAlike;

    private LikePattern(List<String> given) {
        List<String> kept = new ArrayList<>();
        for (int i = 0; i < given.size(); i++) {
            if (i == 0 || i == given.size() - 1 || !given.get(i).isEmpty()) {
                kept.add(given.get(i));
            }
        }
        pieces = List.copyOf(kept);
        foldedPieces = kept.stream().map(LikePattern::folded).toList();
        singleWildcard = kept.stream().anyMatch(piece -> piece.indexOf(ANY_ONE) >= 0);
        foldedAlike = kept.stream().allMatch(LikePattern::isFoldedAlikeEverywhere);
    }

    static LikePattern containing(String text) {
        return new LikePattern(List.of("", text, ""));
    }

    static LikePattern startingWith(String text) {
        return new LikePattern(List.of(text, ""));
    }

    static LikePattern endingWith(String text) {
        return new LikePattern(List.of("", text));
    }

    /** Reads a caller's pattern, in which a backslash escapes. */
    static LikePattern parse(String pattern) {
        List<String> pieces = new ArrayList<>();
        StringBuilder piece = new StringBuilder();
        boolean escaped = false;
        for (int i = 0; i < pattern.length(); i++) {
            char c = pattern.charAt(i);
            if (escaped) {
                piece.append(c);
                escaped = false;
            } else if (c == '\\') {
                escaped = true;
            } else if (c == '%') {
                pieces.add(piece.toString());
                piece.setLength(0);
            } else {
                piece.append(c == '_' ? ANY_ONE : c);
            }
        }
        if (escaped) {
            throw new UnusableValue("a pattern that does not end in a lone backslash (write two for one)");
        }
        pieces.add(piece.toString());
        return new LikePattern(pieces);
    }

    /** The pattern for {@code LIKE ? ESCAPE '!'}. */
    public String sql() {
        return pieces.stream()
                .map(piece -> piece.replaceAll("[!%_]", SQL_ESCAPE + "$0").replace(ANY_ONE, '_'))
                .collect(Collectors.joining("%"));
    }

    /** Whether a matcher that backtracks could take more than one pass over the text for each character. */
    public boolean invitesBacktracking() {
        return pieces.size() > (pieces.get(pieces.size() - 1).isEmpty() ? 3 : 2);
    }

    /** A Java regular expression with the same meaning, whose atomic groups keep it from backtracking. */
    public String regex() {
        StringBuilder regex = new StringBuilder("(?s)\\A").append(regex(pieces.get(0)));
        for (int i = 1; i < pieces.size(); i++) {
            regex.append(i < pieces.size() - 1 ? "(?>.*?" : "(?:.*")
                    .append(regex(pieces.get(i)))
                    .append(')');
        }
        return regex.append("\\z").toString();
    }

    boolean hasSingleWildcard() {
        return singleWildcard;
    }

    boolean isFoldedAlikeEverywhere() {
        return foldedAlike;
    }

    /** Whether the only capitals are ASCII's. How others are lowered depends on the database and its locale. */
    static boolean isFoldedAlikeEverywhere(String text) {
        return text.codePoints().allMatch(c -> c < 128 || (Character.isDefined(c) && Character.toLowerCase(c) == c));
    }

    boolean matches(String text) {
        return matches(pieces, text);
    }

    boolean matchesIgnoringCase(String text) {
        return matches(foldedPieces, folded(text));
    }

    private boolean matches(List<String> wanted, String text) {
        String first = wanted.get(0);
        if (wanted.size() == 1) {
            return text.length() == first.length() && fits(first, text, 0);
        }
        String last = wanted.get(wanted.size() - 1);
        int from = first.length();
        int until = text.length() - last.length();
        if (from > until || !fits(first, text, 0) || !fits(last, text, until)) {
            return false;
        }
        for (int i = 1; i < wanted.size() - 1; i++) {
            int at = find(wanted.get(i), text, from);
            from = at + wanted.get(i).length();
            if (at < 0 || from > until) {
                return false;
            }
        }
        return true;
    }

    private int find(String piece, String text, int from) {
        if (!singleWildcard) {
            return text.indexOf(piece, from);
        }
        for (int at = from; at + piece.length() <= text.length(); at++) {
            if (fits(piece, text, at)) {
                return at;
            }
        }
        return -1;
    }

    private static boolean fits(String piece, String text, int at) {
        for (int i = 0; i < piece.length(); i++) {
            if (piece.charAt(i) != ANY_ONE && piece.charAt(i) != text.charAt(at + i)) {
                return false;
            }
        }
        return true;
    }

    private static String regex(String piece) {
        return Arrays.stream(piece.split(String.valueOf(ANY_ONE), -1))
                .map(literal -> literal.isEmpty() ? "" : Pattern.quote(literal))
                .collect(Collectors.joining("."));
    }

    private static String folded(String text) {
        return text.toLowerCase(Locale.ROOT);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof LikePattern that && pieces.equals(that.pieces);
    }

    @Override
    public int hashCode() {
        return pieces.hashCode();
    }
}

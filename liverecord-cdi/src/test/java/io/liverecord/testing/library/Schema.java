package io.liverecord.testing.library;

import io.liverecord.testing.Dbms;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** The library's tables, described apart from JPA, with the awkward values that tests draw from. */
public final class Schema {
    public static final List<Class<?>> CLASSES = List.of(
            Guarded.class,
            Author.class,
            Profile.class,
            Book.class,
            Book.Place.class,
            Book.Negated.class,
            Review.class,
            Tag.class,
            Ban.class);

    static final List<Object> TEXTS = List.of(
            "",
            " ",
            "a",
            "A",
            "ab",
            "aB",
            "Ab",
            "a b",
            "b",
            "B",
            "abab",
            "a%b",
            "a_b",
            "a\\b",
            "a!b",
            "100%",
            "it's",
            "é",
            "É",
            "e",
            "Éa",
            "ß",
            "SS",
            "İ",
            "ı",
            "i",
            "I",
            "ΟΔΟΣ",
            "οδος",
            "😀",
            "a😀b",
            "�",
            "日本",
            "10",
            "9",
            "a\nb",
            "ab".repeat(40),
            "ab".repeat(40) + "C");
    static final List<Object> NUMBERS = List.of(-1, 0, 1, 2, 3, 13, 60, Integer.MAX_VALUE);
    static final List<Object> IDS = List.of(1L, 2L, 3L, 4L, 5L, 6L, 7L, 8L);
    static final List<Object> TAG_IDS = List.of("a", "B", "c", "é", "Z", "_x", "10", "9");
    private static final List<Object> FLAGS = List.of(true, true, false);

    /** @param java the field, or the path to it */
    public record Field(String name, String java, List<Object> values) {
        /** The attribute that policies know. */
        String attribute() {
            return java.split("\\.", -1)[0];
        }

        String sql() {
            return name.replaceAll("^(is|place)_", "");
        }

        boolean isKey() {
            return name.equals("id") || name.endsWith("_id");
        }

        /** What the column holds for a value. */
        Object stored(Object value) {
            if (value instanceof Book.Genre genre) {
                return genre.name();
            } else if (value instanceof Book.Format format) {
                return List.of(Book.Format.values()).indexOf(format);
            }
            return name.equals("debt") ? new Book.Negated().convertToDatabaseColumn((Integer) value) : value;
        }
    }

    /** @param maskable the attributes that a masked record hides */
    public record Table(
            String model, Class<? extends Guarded> type, List<Object> ids, Set<String> maskable, List<Field> fields) {
        public String sql() {
            return model.toLowerCase(Locale.ROOT);
        }

        public List<Link> links() {
            return LINKS.stream().filter(link -> link.from().equals(this)).toList();
        }
    }

    /**
     * @param owning the Java name of the side that owns the link
     * @param on the join condition, with the aliases as %1$s and %2$s
     */
    public record Link(Table from, String name, Table to, String owning, String on) {
        boolean isOwner() {
            return name.equals(owning);
        }
    }

    public static final Table AUTHOR = new Table(
            "Author",
            Author.class,
            IDS,
            Set.of("name", "mentor"),
            List.of(
                    field("id", IDS),
                    field("name", TEXTS),
                    field("age", NUMBERS),
                    new Field("mentor_id", "mentor", IDS)));
    public static final Table PROFILE = new Table(
            "Profile",
            Profile.class,
            IDS,
            Set.of("author"),
            List.of(field("id", IDS), field("bio", TEXTS), new Field("author_id", "author", IDS)));
    public static final Table REVIEW = new Table(
            "Review",
            Review.class,
            ids(24),
            Set.of("book", "rating"),
            List.of(
                    field("id", IDS),
                    field("body", TEXTS),
                    field("rating", NUMBERS),
                    new Field("book_id", "book", ids(20)),
                    new Field("author_id", "author", IDS)));
    public static final Table TAG =
            new Table("Tag", Tag.class, TAG_IDS, Set.of("name"), List.of(field("id", TAG_IDS), field("name", TEXTS)));
    public static final Table BOOK = new Table(
            "Book",
            Book.class,
            ids(20),
            Set.of("price", "subtitle", "author", "tags"),
            List.of(
                    field("id", IDS),
                    field("title", TEXTS),
                    field("subtitle", TEXTS),
                    field("stock", NUMBERS),
                    field(
                            "price",
                            parsed(BigDecimal::new, "0", "1.5", "1.50", "1.51", "-1.5", "100", "99999999999999999.99")),
                    field("weight", List.of(0.0, -0.0, 0.1, 0.1 + 0.2, 0.3, -2.5, 1e300)),
                    new Field("is_enabled", "enabled", FLAGS),
                    new Field("logged_in", "loggedIn", FLAGS),
                    field("genre", List.of((Object[]) Book.Genre.values())),
                    field("format", List.of((Object[]) Book.Format.values())),
                    new Field(
                            "published_on",
                            "publishedOn",
                            parsed(LocalDate::parse, "1969-12-31", "2026-03-07", "2026-03-08", "9999-12-31")),
                    new Field(
                            "created_at",
                            "createdAt",
                            parsed(
                                    LocalDateTime::parse,
                                    "1969-12-31T23:59:59.5",
                                    "2026-03-08T00:00",
                                    "2026-03-08T10:00",
                                    "2026-03-08T10:00:00.000001",
                                    "2026-03-08T10:00:00.001")),
                    new Field(
                            "shipped_at",
                            "shippedAt",
                            parsed(
                                    OffsetDateTime::parse,
                                    "2026-03-08T10:00Z",
                                    "2026-03-08T23:00+13:00",
                                    "2026-03-08T09:30-01:00",
                                    "2026-03-08T10:00:00.000001Z")),
                    field(
                            "token",
                            parsed(
                                    UUID::fromString,
                                    "00000000-0000-0000-0000-000000000001",
                                    "7fffffff-0000-0000-0000-000000000000",
                                    "80000000-0000-0000-0000-000000000000",
                                    "80000000-0000-0000-f000-000000000000")),
                    field("debt", List.of(1, 2, 3, -1)),
                    new Field("place_city", "place.city", TEXTS),
                    new Field("place_shelf", "place.shelf", NUMBERS),
                    new Field("author_id", "author", IDS)));

    public static final List<Table> TABLES = List.of(AUTHOR, PROFILE, TAG, BOOK, REVIEW);

    private static final List<Link> LINKS = List.of(
            new Link(AUTHOR, "mentor", AUTHOR, "mentor", "%1$s.mentor_id = %2$s.id"),
            new Link(AUTHOR, "books", BOOK, "author", "%2$s.author_id = %1$s.id"),
            new Link(AUTHOR, "profile", PROFILE, "author", "%2$s.author_id = %1$s.id"),
            new Link(PROFILE, "author", AUTHOR, "author", "%1$s.author_id = %2$s.id"),
            new Link(BOOK, "author", AUTHOR, "author", "%1$s.author_id = %2$s.id"),
            new Link(BOOK, "reviews", REVIEW, "book", "%2$s.book_id = %1$s.id"),
            new Link(
                    BOOK,
                    "tags",
                    TAG,
                    "tags",
                    "EXISTS (SELECT 1 FROM book_tag WHERE book_id = %1$s.id AND tag_id = %2$s.id)"),
            new Link(REVIEW, "book", BOOK, "book", "%1$s.book_id = %2$s.id"),
            new Link(REVIEW, "author", AUTHOR, "author", "%1$s.author_id = %2$s.id"),
            new Link(
                    TAG,
                    "books",
                    BOOK,
                    "tags",
                    "EXISTS (SELECT 1 FROM book_tag WHERE book_id = %2$s.id AND tag_id = %1$s.id)"));

    private static final String TABLES_SQL = """
            CREATE TABLE author (id BIGINT PRIMARY KEY, GUARDED, name VARCHAR(200), age INT, email VARCHAR(200),
                mentor_id BIGINT REFERENCES author);
            CREATE TABLE profile (id BIGINT PRIMARY KEY, GUARDED, bio VARCHAR(200),
                author_id BIGINT UNIQUE REFERENCES author);
            CREATE TABLE tag (id VARCHAR(20) PRIMARY KEY, GUARDED, name VARCHAR(200));
            CREATE TABLE ban (id BIGINT PRIMARY KEY, viewer VARCHAR(20), tag_id VARCHAR(20) REFERENCES tag);
            CREATE TABLE book (id BIGINT PRIMARY KEY, GUARDED, title VARCHAR(100000), subtitle VARCHAR(200), stock INT,
                price NUMERIC(19, 2), weight DOUBLE PRECISION, enabled BOOLEAN, logged_in BOOLEAN, genre VARCHAR(20),
                format SMALLINT, published_on DATE, created_at TIMESTAMP(6), shipped_at TIMESTAMP(6) WITH TIME ZONE,
                token UUID DEFAULT '00000000-0000-0000-0000-000000000001',
                debt INT, reference_id VARCHAR(20), city VARCHAR(200), shelf INT, pin VARCHAR(20),
                author_id BIGINT REFERENCES author);
            CREATE TABLE review (id BIGINT PRIMARY KEY, GUARDED, body VARCHAR(200), rating INT,
                book_id BIGINT REFERENCES book, author_id BIGINT REFERENCES author);
            CREATE TABLE book_tag (book_id BIGINT REFERENCES book, tag_id VARCHAR(20) REFERENCES tag,
                PRIMARY KEY (book_id, tag_id));
            CREATE TABLE book_label (book_id BIGINT REFERENCES book, label VARCHAR(20))
            """;

    private Schema() {}

    /** The same tables for both providers, so that one SQL answer serves both. */
    public static List<String> createStatements(Dbms dbms) {
        String tables = dbms != Dbms.MARIADB
                ? TABLES_SQL
                : TABLES_SQL
                        .replaceAll("TIMESTAMP\\(6\\)( WITH TIME ZONE)?", "DATETIME(6)")
                        .replace("VARCHAR(100000)", "MEDIUMTEXT")
                        .replaceAll("REFERENCES \\w+", "$0 (id)");
        return List.of(tables.replace("GUARDED", "audience VARCHAR(20), masked BOOLEAN DEFAULT FALSE NOT NULL")
                .split(";", -1));
    }

    public static String dropStatement(Dbms dbms) {
        return (dbms == Dbms.MARIADB ? "SET STATEMENT foreign_key_checks = 0 FOR " : "")
                + "DROP TABLE book_label, book_tag, review, book, ban, tag, profile, author CASCADE";
    }

    public static List<String> clearStatements() {
        return List.of(
                "DELETE FROM book_label",
                "DELETE FROM book_tag",
                "DELETE FROM review",
                "DELETE FROM book",
                "DELETE FROM ban",
                "DELETE FROM tag",
                "DELETE FROM profile",
                "UPDATE author SET mentor_id = NULL",
                "DELETE FROM author");
    }

    private static Field field(String name, List<Object> values) {
        return new Field(name, name, values);
    }

    private static List<Object> ids(int count) {
        return LongStream.rangeClosed(1, count).<Object>mapToObj(id -> id).toList();
    }

    private static List<Object> parsed(Function<String, Object> parser, String... texts) {
        return Stream.of(texts).map(parser).toList();
    }
}

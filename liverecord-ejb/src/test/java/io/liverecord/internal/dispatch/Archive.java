package io.liverecord.internal.dispatch;

import io.liverecord.Attributes;
import io.liverecord.LiveRecord;
import io.liverecord.RecordPolicy;
import io.liverecord.Viewer;
import io.liverecord.internal.log.Stack;
import io.liverecord.internal.log.TestLog;
import jakarta.persistence.AttributeConverter;
import jakarta.persistence.Column;
import jakarta.persistence.ConstraintMode;
import jakarta.persistence.Convert;
import jakarta.persistence.Converter;
import jakarta.persistence.DiscriminatorColumn;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.FetchType;
import jakarta.persistence.ForeignKey;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.PostLoad;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** Entities with many ways in which a row can be unreadable. */
final class Archive {
    private Archive() {}

    static TestLog open(Stack stack) {
        TestLog log = TestLog.on(stack, Box.class, Sheet.class, Poster.class, Seal.class, Picky.class)
                .policies(new SealPolicy())
                .open();
        log.sql("ALTER TABLE Sheet DROP CONSTRAINT IF EXISTS sheet_colour_check");
        return log;
    }

    public enum Colour {
        RED
    }

    @Converter
    public static class Picky implements AttributeConverter<String, String> {
        @Override
        public String convertToDatabaseColumn(String value) {
            return value;
        }

        @Override
        public String convertToEntityAttribute(String column) {
            return switch (String.valueOf(column)) {
                case "io" -> throw new IllegalArgumentException(new IOException("Unexpected end of input"));
                case "sql" -> throw new IllegalArgumentException(new SQLException("Not an outage", "08006"));
                case "cancelled" -> throw new IllegalArgumentException(new SQLException("Not a time-out", "57014"));
                case "overflow" -> throw new StackOverflowError();
                default -> column;
            };
        }
    }

    @Entity(name = "Box")
    @LiveRecord(
            visible = {"label", "sheets"},
            queryable = "sheets")
    public static class Box {
        @Id
        long id;

        String label;

        @Convert(converter = Picky.class)
        String content;

        @OneToMany(mappedBy = "box")
        List<Sheet> sheets = new ArrayList<>();

        public List<Sheet> sheets() {
            return sheets;
        }
    }

    /** Mapped by its getters. */
    @Entity(name = "Sheet")
    @DiscriminatorColumn(name = "kind")
    @LiveRecord(
            visible = {"box", "title", "colour", "pages"},
            queryable = {"title", "colour", "pages"})
    public static class Sheet {
        private long id;
        private Box box;
        private String title;
        private String content;
        private Colour colour;
        private int pages;

        @Id
        public long getId() {
            return id;
        }

        public void setId(long id) {
            this.id = id;
        }

        @ManyToOne(fetch = FetchType.LAZY)
        public Box getBox() {
            return box;
        }

        public void setBox(Box box) {
            this.box = box;
        }

        public String getTitle() {
            if ("getter".equals(title)) {
                throw new StackOverflowError();
            }
            return title;
        }

        public void setTitle(String title) {
            this.title = title;
        }

        @Convert(converter = Picky.class)
        public String getContent() {
            return content;
        }

        public void setContent(String content) {
            this.content = content;
        }

        @Enumerated(EnumType.STRING)
        @Column(columnDefinition = "varchar(20)")
        public Colour getColour() {
            return colour;
        }

        public void setColour(Colour colour) {
            this.colour = colour;
        }

        public int getPages() {
            return pages;
        }

        public void setPages(int pages) {
            this.pages = pages;
        }

        @PostLoad
        void check() {
            if ("callback".equals(title)) {
                throw new IllegalStateException(new IOException("The attachment is missing"));
            }
        }
    }

    /** Gives sheets a discriminator. */
    @Entity(name = "Poster")
    public static class Poster extends Sheet {}

    @Entity(name = "Seal")
    @LiveRecord
    public static class Seal {
        @Id
        long id;

        String person;

        @ManyToOne(fetch = FetchType.LAZY)
        @JoinColumn(name = "box_id", foreignKey = @ForeignKey(ConstraintMode.NO_CONSTRAINT))
        Box box;
    }

    /** A seal is visible to its person, and to others while its box has sheets. */
    static final class SealPolicy implements RecordPolicy<Seal> {
        @Override
        public Attributes visibleAttributes(Seal seal, Viewer viewer) {
            return viewer.is(seal.person) || seal.box.sheets().iterator().hasNext()
                    ? Attributes.of("person", "box")
                    : Attributes.none();
        }

        @Override
        public Attributes queryableAttributes(Viewer viewer) {
            return Attributes.of("person");
        }
    }
}

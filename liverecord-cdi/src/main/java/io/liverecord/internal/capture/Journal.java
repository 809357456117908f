package io.liverecord.internal.capture;

import java.util.List;

/** The way into the log. A CDI bean. */
public interface Journal {
    /** Joins the current transaction, or makes one for these notes. */
    void addAll(List<Note> notes);

    /** Commits the note in a new transaction, whatever becomes of the current one. */
    void addApart(Note note);

    default void add(Note note) {
        addAll(List.of(note));
    }
}

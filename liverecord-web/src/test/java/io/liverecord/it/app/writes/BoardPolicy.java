package io.liverecord.it.app.writes;

import io.liverecord.Attributes;
import io.liverecord.Viewer;
import io.liverecord.Where;
import io.liverecord.WritePolicy;
import jakarta.enterprise.context.ApplicationScoped;

@ApplicationScoped
public class BoardPolicy implements WritePolicy<Board> {
    private static final Attributes OPEN =
            Attributes.of("title", "hidden", "archived", "budget", "due", "spot", "labels");

    @Override
    public Attributes visibleAttributes(Board board, Viewer viewer) {
        if (viewer.is(board.owner)) {
            return OPEN.and("owner", "version", "code");
        }
        return board.hidden ? Attributes.none() : Attributes.of("title");
    }

    @Override
    public Attributes queryableAttributes(Viewer viewer) {
        return viewer.isSignedIn() ? Attributes.of("title") : Attributes.none();
    }

    @Override
    public Where scope(Viewer viewer) {
        return Where.of("archived_false", true);
    }

    @Override
    public Attributes writableAttributes(Viewer viewer) {
        return viewer.isSignedIn() ? OPEN.and("code") : Attributes.none();
    }

    @Override
    public void beforeCreate(Board board, Viewer viewer) {
        board.owner = viewer.name();
    }

    @Override
    public boolean mayCreate(Board board, Viewer viewer) {
        if ("explode".equals(board.title)) {
            throw new IllegalStateException(board.code);
        }
        return true;
    }

    @Override
    public boolean mayUpdate(Board board, Viewer viewer) {
        return viewer.is(board.owner) && (board.budget == null || board.budget.intValue() < 100);
    }

    @Override
    public boolean mayDestroy(Board board, Viewer viewer) {
        return viewer.is(board.owner);
    }
}

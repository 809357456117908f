package io.liverecord.it.app.writes;

import io.liverecord.RecordRenderer;
import io.liverecord.Viewer;
import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import jakarta.transaction.Transactional;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.util.List;

/** An application's own endpoints, which answer through the renderer. */
@Path("boards")
@Produces("application/json")
@RequestScoped
public class Boards {
    @PersistenceContext
    EntityManager manager;

    @Inject
    RecordRenderer renderer;

    @Inject
    Viewer viewer;

    /** With values that the columns round, and no flush. */
    @POST
    @Transactional
    public String create() {
        Board board = new Board();
        board.title = "rounded";
        board.owner = viewer.name();
        board.budget = new BigDecimal("1.5");
        board.due = LocalDateTime.of(2026, 3, 8, 0, 30, 0, 123_456_789);
        manager.persist(board);
        return renderer.render(board).orElseThrow();
    }

    /** Outside a transaction. */
    @GET
    public String list(@QueryParam("id") List<Long> ids) {
        return renderer.renderAll(
                ids.stream().map(id -> manager.find(Board.class, id)).toList());
    }

    /** Through the shared cache, where there is one. */
    @GET
    @Path("{id}/cards")
    @Transactional
    public String countCards(@PathParam("id") long id) {
        return String.valueOf(manager.find(Board.class, id).cards.size());
    }
}

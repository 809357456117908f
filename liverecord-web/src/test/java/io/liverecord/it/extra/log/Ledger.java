package io.liverecord.it.extra.log;

import io.liverecord.it.app.log.LogItem;
import jakarta.enterprise.context.RequestScoped;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.Id;
import jakarta.persistence.PersistenceContext;
import jakarta.persistence.Table;
import jakarta.transaction.Transactional;
import jakarta.ws.rs.BadRequestException;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;

/** Writes to two persistence units in one transaction. */
@RequestScoped
@Path("ledger")
public class Ledger {
    @PersistenceContext(unitName = "test")
    private EntityManager items;

    @PersistenceContext(unitName = "ledger")
    private EntityManager lines;

    @POST
    @Path("{id}")
    @Transactional
    public void book(@PathParam("id") long id, @QueryParam("fail") boolean fail) {
        Line line = new Line();
        line.id = id;
        lines.persist(line);
        items.find(LogItem.class, id).addStock(1);
        if (fail) {
            lines.flush();
            items.flush();
            throw new BadRequestException();
        }
    }

    @Entity(name = "Line")
    @Table(name = "ledger_line")
    public static class Line {
        @Id
        long id;
    }
}

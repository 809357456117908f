package io.liverecord.it.extra.feeds;

import io.liverecord.it.app.feeds.TodoList;
import io.liverecord.it.app.feeds.TodoListChannel;
import io.liverecord.spi.PushAdapter;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** Selects the lists that are named "pushed", and keeps what it is given for the test to fetch. */
@ApplicationScoped
@Path("pushed")
public class ListAdapter implements PushAdapter {
    private final List<String> pushed = new CopyOnWriteArrayList<>();

    @PersistenceContext
    private EntityManager entities;

    @Override
    public void select(Selection selection) {
        entities.createQuery("SELECT l FROM TodoList l WHERE l.name = 'pushed'", TodoList.class)
                .getResultList()
                .forEach(list -> selection.streamFor(TodoListChannel.class, list, "out"));
        pushed.add("selected");
    }

    @Override
    public void push(String destination, String json) {
        if (json.equals("\"fail\"")) {
            throw new IllegalStateException("on purpose");
        }
        pushed.add(destination + " " + json);
    }

    @GET
    public String lines() {
        return String.join("\n", pushed);
    }
}

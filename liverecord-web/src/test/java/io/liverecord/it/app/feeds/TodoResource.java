package io.liverecord.it.app.feeds;

import io.liverecord.LiveRecordPublisher;
import jakarta.annotation.Resource;
import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.json.Json;
import jakarta.json.JsonArray;
import jakarta.json.JsonObject;
import jakarta.json.JsonValue;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import jakarta.transaction.UserTransaction;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.QueryParam;
import java.io.StringReader;

/** Runs a list of transactions, each a list of steps. */
@RequestScoped
@Path("feeds")
public class TodoResource {
    @PersistenceContext
    private EntityManager entities;

    @Resource
    private UserTransaction transaction;

    @Inject
    private LiveRecordPublisher publisher;

    @POST
    public void write(@QueryParam("batch") boolean batch, String body) {
        JsonArray transactions = Json.createReader(new StringReader(body)).readArray();
        Runnable all = () -> transactions.forEach(this::run);
        if (batch) {
            publisher.batch(all);
        } else {
            all.run();
        }
    }

    private void run(JsonValue steps) {
        try {
            transaction.begin();
            boolean commits = true;
            for (JsonObject step : steps.asJsonArray().getValuesAs(JsonObject.class)) {
                commits &= take(step);
                entities.flush();
            }
            if (commits) {
                transaction.commit();
            } else {
                transaction.rollback();
            }
        } catch (Exception failure) {
            throw new IllegalStateException(failure);
        }
    }

    private boolean take(JsonObject step) {
        long id = step.getInt("id", 0);
        switch (step.getString("do")) {
            case "list" -> entities.persist(new TodoList(id, step.getString("name")));
            case "add" -> {
                Todo todo = new Todo(id, entities.find(TodoList.class, (long) step.getInt("list", 0)));
                todo.change(step);
                entities.persist(todo);
            }
            case "edit" -> entities.find(Todo.class, id).change(step);
            case "remove" -> entities.remove(entities.find(Todo.class, id));
            case "say" ->
                publisher.broadcastTo(TodoListChannel.class, entities.find(TodoList.class, id), step.get("text"));
            default -> {
                return false;
            }
        }
        return true;
    }
}

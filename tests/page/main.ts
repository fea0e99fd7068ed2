import "./using";
import "./limits";
import "./parity";
import "./one_screen";
import "./nothing_lost";
import "./random_runs";
import "./views_agree";
import "./firefox";
